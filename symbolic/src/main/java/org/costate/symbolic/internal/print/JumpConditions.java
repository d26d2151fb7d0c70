package org.costate.symbolic.internal.print;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.costate.core.Scheme;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Dose;
import org.costate.core.internal.model.Event;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Trigger;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Switch;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;
import org.jspecify.annotations.Nullable;

/**
 * The jump conditions of a model: what its switches, events, doses and delays add to the adjoint. The rules are those of
 * the run's transitions, and the model's own formulas and derivatives are listed for each place where they apply.
 */
final class JumpConditions {
    private final CompiledModel model;
    private final ModelDefinition definition;
    private final Notation notation;
    private final Graph graph;
    private final IntUnaryOperator roots;
    private final Dynamics dynamics;
    private final List<Part> parts = new ArrayList<>();

    /** A sentence, and formulas by their left sides, each as the number that it was given among the printer's roots. */
    private record Part(String sentence, Map<String, Integer> formulas) {}

    /**
     * Writes the formulas into a graph.
     *
     * @param roots makes a node one of those to be printed, and returns its number
     */
    JumpConditions(CompiledModel model, Notation notation, Graph graph, IntUnaryOperator roots) {
        this.model = model;
        this.notation = notation;
        this.graph = graph;
        this.roots = roots;
        definition = model.definition();
        // A fixed scheme freezes only the jumps. A kink adds nothing here, since the rates agree on both its sides.
        dynamics = Dynamics.of(model, Scheme.EULER);
        addSwitches();
        definition.events().forEach(this::addEvent);
        definition.doses().forEach(this::addDose);
    }

    private void addSwitches() {
        List<Switch> switches = dynamics.frozen().switches();
        for (int index = 0; index < switches.size(); index++) {
            Switch one = switches.get(index);
            String sentence =
                    switch (one.kind()) {
                        case DELAY ->
                            "Delay " + (one.partner() + 1)
                                    + " reads the instant g. It switches where g passes a jump or a kink of that past";
                        case FLOOR -> "A switch turns where g is a whole number";
                        case JUMP, KINK, EDGE, SHARE -> "A switch turns where g is 0";
                    };
            add(
                    part(sentence, one.line()),
                    notation.indexed("g", Integer.toString(index + 1)),
                    dynamics.frozen().functions(),
                    index);
        }
    }

    private void addEvent(Event event) {
        Part part = part("An event", event.line());
        if (event.trigger() instanceof Trigger.At at) {
            add(part, "first", at.instant());
            add(part, "period", at.period());
        } else if (event.trigger() instanceof Trigger.When when) {
            add(part, "wait", when.waiting());
        }
        for (int k = 0; k < event.targets().length; k++) {
            add(
                    part,
                    notation.indexed("R", notation.name(definition.states().get(event.targets()[k]))),
                    event.values(),
                    k);
        }
    }

    private void addDose(Dose dose) {
        Part part = part(
                "A dose adds its amount times the fraction to its state, a lag after its row. An infusion adds its"
                        + " rate to a held value, and takes it away a duration later",
                dose.line());
        add(part, "lag", dose.lag());
        add(part, "fraction", dose.fraction());
        add(part, "duration", dose.duration());
    }

    private Part part(String sentence, int line) {
        parts.add(new Part(sentence + " (line " + line + "):", new LinkedHashMap<>()));
        return parts.get(parts.size() - 1);
    }

    private void add(Part part, String word, @Nullable Tape tape) {
        if (tape != null) {
            add(part, notation.name(word), tape, 0);
        }
    }

    /** Adds one result of a tape, with those of its derivatives that are not zero. */
    private void add(Part part, String symbol, Tape source, int result) {
        Graph own = new Graph();
        Tape tape = own.tape(own.call(source, own::load)[result]);
        part.formulas().put(symbol, roots.applyAsInt(graph.call(tape, graph::load)[0]));
        Variables variables =
                new Variables(definition.states().size(), definition.slots().size(), 0, definition.signalCount());
        SparseJacobian jacobian = model.compiler().jacobian(tape, variables);
        int[] entries = graph.call(jacobian.entries(), graph::load);
        for (int entry = 0; entry < entries.length; entry++) {
            int variable = jacobian.columns()[entry];
            int signal = variable - variables.states() - variables.parameters();
            String name = signal < 0 ? definition.variableName(variable) : definition.signalName(signal);
            part.formulas().put(notation.derivative(symbol, notation.name(name)), roots.applyAsInt(entries[entry]));
        }
    }

    /** Returns the rules that this model needs, and then its own formulas. */
    List<Passage> spell(IntFunction<String> formulas) {
        List<Passage> passages = new ArrayList<>();
        if (parts.isEmpty() && !definition.has(Feature.STEADY_START)) {
            return passages;
        }
        passages.addAll(new JumpRules(notation).of(definition, dynamics.frozen().count() > 0));
        for (Part part : parts) {
            passages.add(new Passage(
                    part.sentence(),
                    part.formulas().entrySet().stream()
                            .map(formula -> new Line(formula.getKey(), "=", formulas.apply(formula.getValue())))
                            .toList()));
        }
        return passages;
    }
}
