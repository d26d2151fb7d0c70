package org.costate.exchange.internal.export;

import static org.costate.exchange.internal.export.MathMarkup.TIME;
import static org.costate.exchange.internal.export.MathMarkup.apply;
import static org.costate.exchange.internal.export.MathMarkup.math;
import static org.costate.exchange.internal.export.MathMarkup.name;
import static org.costate.exchange.internal.export.MathMarkup.number;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.costate.core.internal.model.Event;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Tapes;
import org.costate.core.internal.model.Trigger;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/** Writes the events of a model as those of SBML. */
final class EventMarkup {
    /** An instant counts as reached within this share of it, so that 3 times 0.1 has come at 0.3 as it has in a run. */
    private static final double ROUNDING = 1e-15;

    /** The step between priorities that only keep the written order, where others are given as well. */
    private static final double SLIGHT = 1e-9;

    private final ModelDefinition model;
    private final SbmlDocument document;
    private final TapeMarkup formulas;
    private final List<String> states;

    EventMarkup(ModelDefinition model, SbmlDocument document, TapeMarkup formulas, List<String> states) {
        this.model = model;
        this.document = document;
        this.formulas = formulas;
        this.states = states;
    }

    void write() {
        boolean prioritized = model.events().stream()
                .anyMatch(event -> event.trigger() instanceof Trigger.When when && when.priority() != null);
        for (int i = 0; i < model.events().size(); i++) {
            write(model.events().get(i), number(-i * (prioritized ? SLIGHT : 1)));
        }
    }

    /** SBML leaves the order of simultaneous events open, so each gets a priority. */
    private void write(Event event, String writtenOrder) {
        int line = event.line();
        List<String> values = formulas.results(event.values(), line);
        Map<String, String> assignments = new LinkedHashMap<>();
        for (int i = 0; i < values.size(); i++) {
            if (model.stateTable().isAlgebraic(event.targets()[i])) {
                throw model.text()
                        .error(
                                line,
                                "SBML cannot take an event that assigns an algebraic unknown; leave that assignment out");
            }
            assignments.put(states.get(event.targets()[i]), values.get(i));
        }
        List<String> lines = new ArrayList<>();
        String priority = writtenOrder;
        if (event.trigger() instanceof Trigger.When when) {
            lines.add(head(
                    when.earlyValues(), when.initially(), when.cancellable(), formulas.single(when.condition(), line)));
            Optional.ofNullable(when.waiting())
                    .ifPresent(wait -> lines.add("<delay>" + math(formulas.single(wait, line)) + "</delay>"));
            priority = when.priority() == null ? priority : formulas.single(when.priority(), line);
        } else if (event.trigger() instanceof Trigger.At at) {
            lines.add(head(false, true, false, condition(at, line, assignments)));
        }
        lines.add("<priority>" + math(priority) + "</priority>");
        lines.add("<listOfEventAssignments>");
        assignments.forEach(
                (id, value) -> lines.add("  " + SbmlDocument.element("eventAssignment", "variable", id, value)));
        lines.add("</listOfEventAssignments>");
        document.add("Events", String.join("\n  ", lines) + "\n</event>");
    }

    private static String head(boolean earlyValues, boolean initially, boolean cancellable, String condition) {
        return "<event useValuesFromTriggerTime=\"" + earlyValues + "\">\n  <trigger initialValue=\"" + !initially
                + "\" persistent=\"" + !cancellable + "\">" + math(condition) + "</trigger>";
    }

    /** Returns the trigger of a timed event. One that is repeated gets a counter, which it also assigns. */
    private String condition(Trigger.At at, int line, Map<String, String> assignments) {
        String first = timing(at.instant(), line);
        if (at.period() == null) {
            return apply("and", apply("geq", TIME, first), apply("geq", first, number(0)));
        }
        String period = timing(at.period(), line);
        String count = document.newId("repetitions");
        document.addParameter(count, count, OptionalDouble.empty(), false);
        String passed =
                apply("ceiling", apply("times", apply("divide", apply("minus", first), period), number(1 - ROUNDING)));
        document.add(
                "InitialAssignments",
                SbmlDocument.element("initialAssignment", "symbol", count, apply("max", number(0), passed)));
        assignments.put(count, apply("plus", name(count), number(1)));
        String next = apply("times", apply("plus", first, apply("times", name(count), period)), number(1 - ROUNDING));
        String due = apply("geq", TIME, next);
        return at.until() == null ? due : apply("and", due, apply("leq", next, timing(at.until(), line)));
    }

    /** In the tapes of a timed event, t stands for the initial instant. */
    private String timing(Tape tape, int line) {
        return formulas.single(
                Tapes.substitute(
                        tape, (graph, port, index) -> port == Port.SIGNAL ? graph.zero() : graph.load(port, index)),
                line);
    }
}
