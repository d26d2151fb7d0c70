package org.costate.estimation.internal.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.costate.core.Scheme;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.Observation;
import org.costate.estimation.internal.experiment.ExperimentPlan;
import org.costate.estimation.internal.experiment.ExperimentRun;
import org.costate.estimation.internal.experiment.PointValues;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.RunSettings;
import org.costate.tape.internal.graph.Port;

/**
 * The Kalman filter of a linear model with constant matrices, for one thread. It follows the disturbance about the
 * simulation without noise, so inputs may enter in any way. An unstable simulation can leave the data so far that the
 * disturbance would cancel all its digits; the general filter then takes over.
 */
final class LinearFilter implements FilterRun {
    private static final double[] NONE = {};

    /** The largest share of an innovation that the simulation's own error may make up. */
    private static final double LARGEST_ERROR = 1e-4;

    private final StateSpace space;
    private final ExperimentPlan plan;
    private final Context context;
    private final Formula matrices;
    private final FilterSchedule schedule;
    private final Disturbance disturbance;
    private final ExperimentRun simulation;
    private final Simulated simulated;
    private final PointValues rows;
    private final Supplier<FilterRun> general;
    private final double[] entries;
    private final double[] derivatives;
    /** The coordinates that only the noise reads. */
    private final BitSet unsimulated = new BitSet();

    private double[] block = NONE;
    private double[][] lastTangents = {};
    private boolean handedOver;

    /** The simulation's differences from the data, and their weights in an adjoint. The experiments of a workspace share them. */
    record Simulated(PointValues rows, double[] weights) {}

    LinearFilter(
            StateSpace space,
            ExperimentPlan plan,
            FilterSchedule schedule,
            ExperimentRun simulation,
            Simulated simulated,
            PointValues rows,
            Supplier<FilterRun> general) {
        this.space = space;
        this.plan = plan;
        this.schedule = schedule;
        this.simulation = simulation;
        this.simulated = simulated;
        this.rows = rows;
        this.general = general;
        context = plan.newContext();
        matrices = new Formula(space.entries(), context);
        disturbance = new Disturbance(
                space, schedule, rows, () -> context.settings().watcher().run());
        entries = new double[matrices.size()];
        derivatives = new double[entries.length];
        Equations equations = plan.definition().equations();
        unsimulated.set(
                0,
                plan.definition().delays().isEmpty() ? plan.definition().slots().size() : 0);
        Stream.of(equations.rates(), equations.initialValues(), equations.observed())
                .flatMapToInt(tape -> Arrays.stream(tape.elementsRead(Port.PARAMETER)))
                .forEach(unsimulated::clear);
    }

    @Override
    public Scheme scheme() {
        return handedOver ? general.get().scheme() : simulation.scheme();
    }

    @Override
    public void evaluate(double[] coordinates, RunSettings settings) {
        // Innovations are small differences of the simulation, so it is never run loosely.
        simulation.evaluate(coordinates, settings.withLooseTolerance(0));
        context.setCoordinates(coordinates, settings);
        matrices.evaluate(NONE, entries);
        List<Observation> observations = plan.definition().observations();
        for (int index = 0; index < observations.size(); index++) {
            KalmanSource.requirePositive(
                    entries[space.deviations() + index], observations.get(index), plan.definition());
        }
        disturbance.run(entries, simulated.rows().residuals());
        handedOver = !isAccurate();
        if (handedOver) {
            general.get().evaluate(coordinates, settings);
        }
    }

    private boolean isAccurate() {
        double share = plan.method().accuracy() / LARGEST_ERROR;
        double[] differences = simulated.rows().residuals();
        for (int row : schedule.rows) {
            if (row >= 0
                    && !(Math.abs(differences[row]) * share
                            <= (Math.abs(rows.residuals()[row]) + 1) * rows.deviations()[row])) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void tangent(Directions directions, double[][] columns, double[][] scaleColumns) {
        if (handedOver) {
            general.get().tangent(directions, columns, scaleColumns);
            return;
        }
        int count = directions.count();
        int[] positions = simulate(directions, columns);
        block = Blocks.atLeast(block, entries.length * count);
        matrices.tangent(NONE, NONE, directions, block);
        lastTangents = new double[count][];
        for (int direction = 0; direction < count; direction++) {
            for (int entry = 0; entry < entries.length; entry++) {
                derivatives[entry] = block[entry * count + direction];
            }
            lastTangents[direction] = disturbance.tangent(
                    derivatives,
                    positions[direction] < 0 ? null : columns[direction],
                    columns[direction],
                    scaleColumns[direction]);
        }
    }

    /** Writes the simulation's tangents in the directions that move it. Returns their positions among those, or −1. */
    private int[] simulate(Directions directions, double[][] columns) {
        int[] positions = new int[directions.count()];
        Arrays.fill(positions, -1);
        int[] renumbered = directions.columns().clone();
        List<double[]> moved = new ArrayList<>();
        for (int coordinate = 0; coordinate < renumbered.length; coordinate++) {
            int direction = unsimulated.get(coordinate) ? -1 : renumbered[coordinate];
            if (direction >= 0 && positions[direction] < 0) {
                positions[direction] = moved.size();
                moved.add(columns[direction]);
            }
            renumbered[coordinate] = direction < 0 ? -1 : positions[direction];
        }
        if (!moved.isEmpty()) {
            simulation.tangent(
                    new Directions(moved.size(), renumbered, directions.weights()),
                    moved.toArray(double[][]::new),
                    new double[moved.size()][0]);
        }
        return positions;
    }

    @Override
    public void adjoint(double[] weights, double[] scaleWeights, double[] gradient) {
        if (handedOver) {
            general.get().adjoint(weights, scaleWeights, gradient);
            return;
        }
        disturbance.adjoint(weights, scaleWeights, simulated.weights(), derivatives);
        simulation.adjoint(simulated.weights(), NONE, gradient);
        matrices.adjoint(NONE, derivatives, NONE, gradient);
    }

    @Override
    public StateEstimate end(Supplier<StateEstimate> withoutNoise, int directions) {
        if (handedOver) {
            return general.get().end(withoutNoise, directions);
        }
        StateEstimate sum = withoutNoise.get();
        int states = sum.mean().length;
        double[] last = disturbance.last();
        Blocks.addMultiple(sum.mean(), 1, last, states);
        for (int direction = 0; direction < directions; direction++) {
            Blocks.addMultiple(sum.slopes()[direction], 1, lastTangents[direction], states);
        }
        return new StateEstimate(
                sum.mean(), Arrays.copyOfRange(last, space.layout().states(), last.length), sum.slopes());
    }
}
