package org.costate.estimation.internal.kalman;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.costate.core.internal.model.Backend;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.tape.internal.graph.AffineForm;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;

/** The constant matrices of a linear model, as formulas of its parameters. Threads share it. */
public final class StateSpace {
    private static final Backend BACKEND =
            Backend.claiming("the Kalman filter", Feature.UNKNOWN_FUNCTIONS, Feature.PROCESS_NOISE, Feature.CONDITIONS);

    private final int states;
    private final int slots;

    /** A, the rows of C, the intensities of the noise, and the initial spreads. */
    private final Differentiable entries;

    /**
     * The matrices at one point, as {@link Jets jets}.
     *
     * @param rates A, the derivative of the rates for the states
     * @param outputs for each observation, its derivative for the states
     * @param noise the intensity of the noise on each state's rate
     * @param spreads the standard deviation of each initial value
     */
    public record Matrices(double[][] rates, double[][][] outputs, double[][] noise, double[][] spreads) {}

    private StateSpace(CompiledModel model) {
        ModelDefinition definition = model.definition();
        BACKEND.require(definition);
        states = definition.states().size();
        slots = definition.slots().size();
        Graph graph = new Graph();
        Equations equations = definition.equations();
        IntStream.Builder nodes = IntStream.builder();
        addRows(
                definition,
                graph,
                equations.rates(),
                row -> "the equation of " + model.states().get(row),
                nodes);
        addRows(
                definition,
                graph,
                equations.observed(),
                row -> "what " + model.observed().get(row) + " observes",
                nodes);
        for (Tape tape : List.of(equations.processNoise(), equations.initialSpreads())) {
            for (int node : graph.call(tape, graph::load)) {
                if (!graph.isInvariant(node)) {
                    throw definition
                            .text()
                            .error(
                                    graph.line(node),
                                    "the size of a `noise` must stay the same through a run; write it with parameters and constants alone");
                }
                nodes.add(node);
            }
        }
        entries = new Differentiable(
                graph.tape(nodes.build().toArray()), new Variables(0, slots, 0, 0), model.compiler());
    }

    /**
     * Returns the matrices' formulas.
     *
     * @throws org.costate.core.InputException if the model is not linear in its states, with constant coefficients
     */
    public static StateSpace of(CompiledModel model) {
        return model.derivations().of(StateSpace.class, () -> new StateSpace(model));
    }

    private void addRows(
            ModelDefinition definition,
            Graph graph,
            Tape tape,
            Function<Integer, String> subject,
            IntStream.Builder nodes) {
        int[] results = graph.call(tape, graph::load);
        List<Optional<AffineForm>> forms = AffineForm.split(graph, Port.STATE, results);
        for (int row = 0; row < results.length; row++) {
            Optional<AffineForm> form = forms.get(row);
            if (form.isEmpty() || !form.get().coefficients().values().stream().allMatch(graph::isInvariant)) {
                String fault = form.isEmpty()
                        ? " is not linear in the states"
                        : " multiplies a state by something that varies in time";
                throw definition
                        .text()
                        .error(
                                tape.line(tape.result(row)),
                                "`noise` needs a linear model with constant coefficients, but " + subject.apply(row)
                                        + fault + "; remove `noise` to fit the model by simulation");
            }
            for (int state = 0; state < states; state++) {
                nodes.add(form.get().coefficients().getOrDefault(state, graph.zero()));
            }
        }
    }

    public int states() {
        return states;
    }

    boolean reads(int slot) {
        return entries.tape().reads(Port.PARAMETER, slot);
    }

    /**
     * Evaluates the matrices.
     *
     * @param parameters the model's parameter port
     * @param directions the slots for which the jets carry derivatives
     */
    public Matrices at(double[] parameters, int[] directions) {
        double[] values = entries.tape().evaluate(parameters);
        double[][] jets = new double[values.length][1 + directions.length];
        for (int entry = 0; entry < values.length; entry++) {
            jets[entry][0] = values[entry];
        }
        if (directions.length > 0) {
            differentiate(parameters, directions, jets);
        }
        int noise = jets.length - 2 * states;
        double[][][] outputs = new double[noise / states - states][][];
        Arrays.setAll(outputs, row -> Arrays.copyOfRange(jets, (states + row) * states, (states + row + 1) * states));
        return new Matrices(
                Arrays.copyOf(jets, states * states),
                outputs,
                Arrays.copyOfRange(jets, noise, noise + states),
                Arrays.copyOfRange(jets, noise + states, jets.length));
    }

    private void differentiate(double[] parameters, int[] directions, double[][] jets) {
        int[] position = new int[slots];
        for (int d = 0; d < directions.length; d++) {
            position[directions[d]] = 1 + d;
        }
        SparseJacobian jacobian = entries.jacobian();
        double[] slopes = jacobian.entries().evaluate(parameters);
        for (int entry = 0; entry < jets.length; entry++) {
            for (int k = jacobian.rowStarts()[entry]; k < jacobian.rowStarts()[entry + 1]; k++) {
                int d = position[jacobian.columns()[k]];
                if (d > 0) {
                    jets[entry][d] = slopes[k];
                }
            }
        }
    }
}
