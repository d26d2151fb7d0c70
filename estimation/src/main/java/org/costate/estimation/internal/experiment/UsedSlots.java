package org.costate.estimation.internal.experiment;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.SteadyStart;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * Finds the slots that one experiment's residuals can depend on. A slot does not count if it stands only in branches that
 * the experiment's constants rule out, or only in observations that it did not measure. With a hundred conditions that
 * each have parameters of their own, this saves most tangents.
 */
final class UsedSlots {
    private final BitSet used = new BitSet();
    private final int slots;

    private UsedSlots(int slots) {
        this.slots = slots;
    }

    /** Returns those of some coordinates that the experiment uses. The knots of functions always count. */
    static int[] among(int[] coordinates, ExperimentPlan plan) {
        ModelDefinition model = plan.definition();
        UsedSlots search = new UsedSlots(model.slots().size());
        // NaN stands for what is not known before the run.
        double[] unknown = new double[search.slots];
        Arrays.fill(unknown, Double.NaN);
        double[] port = plan.values(unknown);
        List<Tape> dynamics = dynamics(model);
        dynamics.forEach(tape -> search.mark(tape, tape.results(), port));
        SteadyStart steady = model.steadyStart();
        if (steady != null && steady.appliesTo(port)) {
            double[] atRest = atRest(steady, port);
            dynamics.forEach(tape -> search.mark(tape, tape.results(), atRest));
        }
        search.markMeasured(plan, port);
        return Arrays.stream(coordinates)
                .filter(coordinate -> coordinate >= search.slots || search.used.get(coordinate))
                .toArray();
    }

    /** Returns all tapes but those of the observations, so that one which is added to models counts unasked. */
    static List<Tape> dynamics(ModelDefinition model) {
        Equations all = model.equations();
        return model.with(draft -> {
                    draft.observations = List.of();
                    draft.equations = new Equations(
                            all.rates(),
                            all.initialValues(),
                            all.rates(),
                            all.reports(),
                            all.ranges(),
                            all.processNoise(),
                            all.initialSpreads());
                })
                .tapes();
    }

    private static double[] atRest(SteadyStart steady, double[] port) {
        double[] changed = port.clone();
        for (SteadyStart.Change change : steady.changes()) {
            if (change.port() == Port.PARAMETER) {
                changed[change.index()] =
                        known(change.value(), port)[change.value().result(0)];
            }
        }
        return changed;
    }

    private void markMeasured(ExperimentPlan plan, double[] port) {
        ModelDefinition model = plan.definition();
        int[] measured = IntStream.range(0, model.observations().size())
                .filter(index -> plan.data().observed().get(index).size() > 0)
                .toArray();
        Tape observed = model.equations().observed();
        mark(observed, Arrays.stream(measured).map(observed::result).toArray(), port);
        ModelDefinition.empty(model.text())
                .with(draft -> draft.observations = Arrays.stream(measured)
                        .mapToObj(model.observations()::get)
                        .toList())
                .tapes()
                .forEach(noise -> mark(noise, noise.results(), port));
    }

    private void mark(Tape tape, int[] roots, double[] port) {
        double[] known = known(tape, port);
        boolean[] needed = new boolean[tape.size()];
        Arrays.stream(roots).forEach(root -> needed[root] = true);
        for (int node = tape.size() - 1; node >= 0; node--) {
            if (!needed[node]) {
                continue;
            }
            if (tape.isLoad(node, Port.PARAMETER)) {
                used.set(tape.index(node));
            } else if (tape.operation(node) == Operation.SELECT && !Double.isNaN(known[tape.operand(node, 0)])) {
                needed[tape.operand(node, known[tape.operand(node, 0)] != 0 ? 1 : 2)] = true;
            } else {
                for (int position = 0; position < tape.operation(node).arity(); position++) {
                    needed[tape.operand(node, position)] = true;
                }
            }
        }
    }

    /** Returns the value of each node whose operands are all known, and NaN for the others. */
    private static double[] known(Tape tape, double[] port) {
        double[] values = new double[tape.size()];
        double[] operands = new double[3];
        for (int node = 0; node < tape.size(); node++) {
            Operation operation = tape.operation(node);
            if (tape.isConstant(node)) {
                values[node] = tape.value(node);
            } else if (operation == Operation.LOAD) {
                values[node] = tape.isLoad(node, Port.PARAMETER) ? port[tape.index(node)] : Double.NaN;
            } else {
                boolean isKnown = true;
                for (int position = 0; position < operation.arity(); position++) {
                    operands[position] = values[tape.operand(node, position)];
                    isKnown &= !Double.isNaN(operands[position]);
                }
                values[node] = isKnown ? operation.apply(operands[0], operands[1], operands[2]) : Double.NaN;
            }
        }
        return values;
    }
}
