package org.costate.language.internal.elaboration;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.costate.core.internal.model.Event;
import org.costate.core.internal.model.Trigger;
import org.costate.language.internal.elaboration.Use.Place;
import org.costate.language.internal.syntax.Expression;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Statement;
import org.costate.language.internal.syntax.Statement.Clause;
import org.costate.language.internal.syntax.Token;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;

/** Reads {@code at} and {@code when}. */
final class EventStatements {
    private final Evaluator evaluator;
    private final Graph graph;
    private final List<Function<Linker, Event>> events = new ArrayList<>();
    private final BitSet assigned = new BitSet();

    EventStatements(Evaluator evaluator) {
        this.evaluator = evaluator;
        graph = evaluator.graph();
    }

    /** Returns the states that any event assigns. */
    BitSet assigned() {
        return assigned;
    }

    void add(Statement statement, Scope scope) {
        Function<Linker, Trigger> trigger =
                statement.at().is("at") ? instants(statement, scope) : condition(statement, scope);
        Map<Integer, Integer> values = new LinkedHashMap<>();
        for (Clause assignment : statement.clausesNamed("=", "+=", "-=")) {
            evaluator.forEach(assignment.loops(), scope, inner -> assign(assignment, inner, values));
        }
        int[] targets = values.keySet().stream().mapToInt(Integer::intValue).toArray();
        if (targets.length > 0) {
            events.add(linker -> new Event(
                    trigger.apply(linker),
                    targets,
                    linker.tape(values.values()),
                    statement.at().line()));
        }
    }

    private void assign(Clause assignment, Scope scope, Map<Integer, Integer> values) {
        evaluator.symbols().countElement(assignment.at());
        int state = evaluator.changedState(assignment.subject(), scope, "be assigned by an event");
        int right = evaluator.number(assignment.argument(1), scope, Place.DYNAMICS);
        graph.setLine(assignment.at().line());
        int value =
                switch (assignment.name()) {
                    case "+=" -> graph.add(graph.load(Port.STATE, state), right);
                    case "-=" -> graph.subtract(graph.load(Port.STATE, state), right);
                    default -> right;
                };
        if (values.put(state, value) != null) {
            throw new Mistake(
                    assignment.at(),
                    "this event assigns `" + evaluator.nameOf(assignment.subject(), scope)
                            + "` twice, and all its assignments are made at once; join them, or write two events");
        }
        assigned.set(state);
    }

    private Function<Linker, Trigger> instants(Statement statement, Scope scope) {
        Token at = statement.at();
        int instant = evaluator.number(statement.requiredFormula(), scope, Place.INSTANT);
        int period = evaluator.requireSign(
                evaluator.option(statement, "every", scope, Place.INSTANT), false, at, "the period after `every`");
        int until = evaluator.option(statement, "until", scope, Place.INSTANT);
        double first = evaluator.constants().valueOf(instant).orElse(0);
        if (!Double.isFinite(first)) {
            throw new Mistake(at, "the instant of this event is " + first + "; give a finite one");
        }
        return linker -> new Trigger.At(linker.tape(instant), linker.optional(period), linker.optional(until));
    }

    private Function<Linker, Trigger> condition(Statement statement, Scope scope) {
        Expression formula = statement.requiredFormula();
        int condition = evaluator.value(formula, scope, Place.DYNAMICS).node();
        if (!graph.operation(condition).isCondition()) {
            throw new Mistake(
                    formula.at(),
                    "`when` needs a condition and has a number; compare, as in `when x > 0`, or use `at` for an instant");
        }
        int wait = evaluator.requireSign(
                evaluator.option(statement, "after", scope, Place.DYNAMICS),
                true,
                statement.at(),
                "the wait after `after`");
        int priority = evaluator.option(statement, "priority", scope, Place.DYNAMICS);
        return linker -> new Trigger.When(
                linker.tape(condition),
                linker.optional(wait),
                linker.optional(priority),
                statement.has("initially"),
                statement.has("cancellable"),
                statement.has("early values"));
    }

    List<Event> define(Linker linker) {
        return events.stream().map(event -> event.apply(linker)).toList();
    }
}
