package org.costate.ode.internal.unrolled;

import java.util.Arrays;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.PreparedKernel;
import org.costate.tape.internal.graph.Kernel;
import org.jspecify.annotations.Nullable;

/**
 * The tangents and the adjoint of the step that a frame holds. Each method tells whether all its numbers are finite,
 * and if they are not it changes nothing.
 */
final class UnrolledDerivatives {
    private final StepKernels kernels;
    private final Frame frame;
    private final Context context;
    private final double[] values;

    /** For each function at each stage, the weight of the knot after it. */
    private final double[] shares;

    private final int[] slots;
    private final int size;
    private final PreparedKernel adjoint;
    private final double[] moving;
    private final double[] results;
    /** What the kernel of the tangent with its error was prepared with, and for which revision of the context. */
    private final double[] valuesAndSpeeds;

    private long revision = -1;
    private @Nullable Kernel tangent;
    private @Nullable Kernel tangentWithError;
    private @Nullable Directions lastDirections;
    private @Nullable PreparedKernel tangents;
    private double[] allMoved = {};
    private boolean seeded;
    private double[][] seeds;
    private double[] moved;

    UnrolledDerivatives(StepKernels kernels, Context context, double[] values) {
        this.kernels = kernels;
        this.values = values;
        this.context = context;
        frame = kernels.frame();
        shares = new double[frame.variables()];
        slots = Arrays.copyOf(frame.parameters(), frame.slots());
        size = frame.states();
        adjoint = new PreparedKernel(kernels.adjoint(), context);
        moving = new double[size];
        seeds = new double[1][frame.variables()];
        moved = new double[size];
        valuesAndSpeeds = new double
                [context.model().parameterCount() + context.model().slots().size()];
        results = new double[2 * size + frame.variables() + 1];
    }

    /** The directions are the same through a sweep. */
    void beginSweep() {
        seeded = false;
    }

    /** Notes where a stage lies between the knots, with the context at its time. */
    void noteShares(int stage) {
        for (int function = 0; function < frame.functions(); function++) {
            shares[frame.functionAt(stage, function)] = context.share(function);
        }
    }

    void saveShares(double[] store, int offset) {
        System.arraycopy(shares, slots.length, store, offset, shares.length - slots.length);
    }

    void restoreShares(double[] store, int offset) {
        System.arraycopy(store, offset, shares, slots.length, shares.length - slots.length);
    }

    boolean tangent(double[] block, Directions directions) {
        PreparedKernel kernel = directions.count() == 1 ? null : kernelFor(directions);
        if (kernel == null) {
            return tangentsInTurn(block, directions);
        }
        kernel.get().run(values, block, block, allMoved, allMoved);
        return deliver(allMoved[allMoved.length - 1], allMoved, block, allMoved.length - 1);
    }

    /** Returns the kernel for all these directions at once, if there is one. Several directions never change. */
    @SuppressWarnings("ReferenceEquality")
    private @Nullable PreparedKernel kernelFor(Directions directions) {
        if (directions != lastDirections) {
            lastDirections = directions;
            tangents = UnitDirections.of(directions, frame)
                    .flatMap(kernels.tangents())
                    .map(maker -> new PreparedKernel(maker, context))
                    .orElse(null);
            allMoved = new double[directions.count() * size + 1];
        }
        return tangents;
    }

    private boolean tangentsInTurn(double[] block, Directions directions) {
        Kernel kernel = tangent == null ? kernels.tangent().get() : tangent;
        tangent = kernel;
        if (!seeded) {
            seedSlots(directions);
        }
        kernel.prepare(values);
        int count = directions.count();
        double sum = 0;
        for (int direction = 0; direction < count; direction++) {
            for (int i = 0; i < size; i++) {
                moving[i] = block[i * count + direction];
            }
            seedFunctions(directions, direction);
            kernel.run(values, moving, seeds[direction], results, results);
            for (int i = 0; i < size; i++) {
                moved[i * count + direction] = results[i];
            }
            sum += results[size];
        }
        return deliver(sum, moved, block, size * count);
    }

    boolean tangentWithError(double[] vector, Directions direction, double[] error) {
        seedFunctions(direction, 0);
        preparedFor(direction).run(values, vector, seeds[0], results, results);
        Blocks.copy(results, size, error, 0, size);
        return deliver(results[2 * size], results, vector, size);
    }

    private Kernel preparedFor(Directions direction) {
        Kernel kernel = tangentWithError == null ? kernels.tangentWithError().get() : tangentWithError;
        tangentWithError = kernel;
        int parameters = context.model().parameterCount();
        boolean changed = revision != context.revision();
        for (int slot : slots) {
            changed |= valuesAndSpeeds[parameters + slot] != direction.speed(slot, 0);
            valuesAndSpeeds[parameters + slot] = direction.speed(slot, 0);
        }
        if (changed) {
            revision = context.revision();
            System.arraycopy(context.values(), 0, valuesAndSpeeds, 0, parameters);
            kernel.prepare(valuesAndSpeeds);
        }
        return kernel;
    }

    /** Writes how fast each of the frame's slots moves in each direction. */
    private void seedSlots(Directions directions) {
        if (seeds.length < directions.count()) {
            seeds = new double[directions.count()][frame.variables()];
            moved = new double[directions.count() * size];
        }
        for (int direction = 0; direction < directions.count(); direction++) {
            for (int i = 0; i < slots.length; i++) {
                seeds[direction][i] = directions.speed(slots[i], direction);
            }
        }
        seeded = true;
    }

    private void seedFunctions(Directions directions, int direction) {
        for (int function = 0; function < frame.functions(); function++) {
            double left = directions.speed(context.leftKnot(function), direction);
            double right = directions.speed(context.rightKnot(function), direction);
            for (int stage = 0; stage < frame.stages(); stage++) {
                int at = frame.functionAt(stage, function);
                seeds[direction][at] = (1 - shares[at]) * left + shares[at] * right;
            }
        }
    }

    private void gatherFunctions(double[] gradient) {
        for (int function = 0; function < frame.functions(); function++) {
            double left = 0;
            double right = 0;
            for (int stage = 0; stage < frame.stages(); stage++) {
                int at = frame.functionAt(stage, function);
                left += (1 - shares[at]) * results[size + at];
                right += shares[at] * results[size + at];
            }
            gradient[context.leftKnot(function)] += left;
            gradient[context.rightKnot(function)] += right;
        }
    }

    boolean adjoint(double[] costate, double[] gradient) {
        adjoint.get().run(values, costate, costate, results, results);
        if (!deliver(results[size + frame.variables()], results, costate, size)) {
            return false;
        }
        for (int i = 0; i < slots.length; i++) {
            gradient[slots[i]] += results[size + i];
        }
        gatherFunctions(gradient);
        return true;
    }

    /** A sum is finite only if all its terms are. */
    private static boolean deliver(double sum, double[] source, double[] target, int length) {
        if (Double.isFinite(sum)) {
            Blocks.copy(source, 0, target, 0, length);
        }
        return Double.isFinite(sum);
    }
}
