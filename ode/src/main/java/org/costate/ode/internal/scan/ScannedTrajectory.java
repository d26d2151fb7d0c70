package org.costate.ode.internal.scan;

import java.util.Arrays;
import java.util.Optional;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.linear.Conditioning;
import org.costate.tape.internal.graph.Scan;

/**
 * One run of a small linear model through a {@link ScanInputs}, and its derivatives, for one thread. Each sweep tells
 * whether it gave finite numbers; if it did not, a {@link Trajectory} can tell why, or do better.
 */
public final class ScannedTrajectory {
    private static final double[] NO_STATE = {};

    private final ScanInputs inputs;
    private final ScanKernels kernels;
    private final Context context;
    private final Formula initialValues;
    private final UnrolledExponential exponential;
    private final Conditioning conditioning;
    private final int states;
    private final int entries;
    private final int slots;

    /** The scans' fixed values for each length of step. Those for no length keep a table of zeros. */
    private final double[][] fixed;

    private final double[][] tableAdjoints;
    private final double[] carried;
    private final double[] trail;
    private double[] initialTangents = {};
    private double[] outputTangents = {};

    public ScannedTrajectory(ScanInputs inputs, Context context, Differentiable initialTape) {
        this.inputs = inputs;
        this.context = context;
        kernels = inputs.kernels();
        initialValues = new Formula(initialTape, context);
        exponential = new UnrolledExponential(kernels, context);
        conditioning = new Conditioning(kernels.system(), context);
        states = kernels.states();
        entries = kernels.entries();
        slots = context.model().slots().size();
        fixed = new double[inputs.lengths().length][kernels.firstTangent() + entries + slots];
        tableAdjoints = new double[fixed.length][entries];
        carried = new double[states + entries + slots];
        trail = new double[inputs.stops() * kernels.trailWidth()];
    }

    /** Returns, for each stop, the state, the observed values, and the weights that the caller gives them. */
    public double[] trail() {
        return trail;
    }

    /** Returns, for each stop, the tangents of the observed values in the last direction. */
    public double[] outputTangents() {
        return outputTangents;
    }

    /** Runs the model at the context's coordinates. */
    public boolean run() {
        Optional<Scan> scan = kernels.forward();
        if (scan.isEmpty() || conditioning.isPoor() || !exponential.prepare()) {
            return false;
        }
        double[] lengths = inputs.lengths();
        for (int kind = 0; kind < lengths.length; kind++) {
            if (lengths[kind] > 0) {
                System.arraycopy(exponential.table(lengths[kind]), 0, fixed[kind], 0, entries);
            }
            System.arraycopy(context.values(), 0, fixed[kind], entries, context.values().length);
        }
        context.moveToStop(0);
        initialValues.evaluate(NO_STATE, carried);
        return sweep(scan.get(), trail);
    }

    private boolean sweep(Scan scan, double[] output) {
        int[] starts = inputs.starts();
        int[] kinds = inputs.kinds();
        for (int stretch = 0; stretch < kinds.length; stretch++) {
            scan.run(
                    fixed[kinds[stretch]], carried, inputs.rows(), trail, output, starts[stretch], starts[stretch + 1]);
        }
        return Blocks.isFinite(carried, 0, states);
    }

    /** Prepares for {@link #tangent} in each of these directions. */
    public void beginTangents(Directions directions) {
        initialTangents = Blocks.atLeast(initialTangents, states * directions.count());
        outputTangents = Blocks.atLeast(outputTangents, inputs.stops() * kernels.outputs());
        initialValues.tangent(NO_STATE, NO_STATE, directions, initialTangents);
        exponential.beginTangents(directions);
    }

    /** Sweeps the tangent in one of the directions forward. */
    public boolean tangent(Directions directions, int direction) {
        int count = directions.count();
        double[] lengths = inputs.lengths();
        int first = kernels.firstTangent();
        for (int kind = 0; kind < lengths.length; kind++) {
            if (lengths[kind] > 0) {
                System.arraycopy(exponential.tangent(lengths[kind], direction, count), 0, fixed[kind], first, entries);
            }
            for (int slot = 0; slot < slots; slot++) {
                fixed[kind][first + entries + slot] = directions.speed(slot, direction);
            }
        }
        for (int i = 0; i < states; i++) {
            carried[i] = initialTangents[i * count + direction];
        }
        Optional<Scan> scan = kernels.tangent();
        return scan.isPresent() && sweep(scan.get(), outputTangents);
    }

    /** Writes the gradient of the observed values, under the weights in the trail. */
    public boolean adjoint(double[] gradient) {
        Optional<Scan> scan = kernels.adjoint();
        if (scan.isEmpty()) {
            return false;
        }
        sweepBack(scan.get());
        System.arraycopy(carried, states + entries, gradient, 0, slots);
        double[] lengths = inputs.lengths();
        for (int kind = 0; kind < lengths.length; kind++) {
            if (lengths[kind] > 0) {
                exponential.adjoint(lengths[kind], tableAdjoints[kind]);
            }
            Arrays.fill(tableAdjoints[kind], 0);
        }
        exponential.finishAdjoint(gradient);
        initialValues.adjoint(NO_STATE, carried, NO_STATE, gradient);
        return Blocks.isFinite(gradient);
    }

    private void sweepBack(Scan scan) {
        int[] starts = inputs.starts();
        int[] kinds = inputs.kinds();
        Arrays.fill(carried, 0);
        for (int stretch = kinds.length - 1; stretch >= 0; stretch--) {
            int kind = kinds[stretch];
            System.arraycopy(tableAdjoints[kind], 0, carried, states, entries);
            scan.run(fixed[kind], carried, inputs.rows(), trail, trail, starts[stretch], starts[stretch + 1]);
            System.arraycopy(carried, states, tableAdjoints[kind], 0, entries);
        }
    }
}
