package org.costate.ode.internal.dynamics;

import java.util.Arrays;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.tape.internal.graph.Arithmetic;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Variables;
import org.jspecify.annotations.Nullable;

/** A {@link Differentiable} tape on one thread, evaluated at the parameters and signals of a context. */
public final class Formula {
    private final Differentiable source;
    private final Context context;
    private final int states;
    private final PreparedKernel value;
    private final PreparedKernel jacobian;
    private final PreparedKernel adjoint;
    private final PreparedKernel plainAdjoint;
    private final PreparedKernel product;
    private final PreparedKernel timeDerivative;

    private double[] entries = {};
    private double[] seed = {};
    private int[] rowStarts = {};
    private int[] columns = {};
    private int[] motions = {};
    private @Nullable Fault infiniteSlope;
    private boolean plain;

    public Formula(Differentiable source, Context context) {
        this.source = source;
        this.context = context;
        states = source.variables().states();
        value = new PreparedKernel(source.valueKernel(), context);
        jacobian = new PreparedKernel(source.jacobianKernel(), context);
        adjoint = new PreparedKernel(source.adjointKernel(), context);
        plainAdjoint = new PreparedKernel(source.plainAdjointKernel(), context);
        product = new PreparedKernel(source.productKernel(), context);
        timeDerivative = new PreparedKernel(source.timeDerivativeKernel(), context);
    }

    public Differentiable source() {
        return source;
    }

    public int size() {
        return source.tape().resultCount();
    }

    public void evaluate(double[] state, double[] results) {
        value.get().run(context.signals(), state, state, results, results);
    }

    /** Evaluates the Jacobian, which {@link #multiply} then uses, and returns its entries. */
    public double[] linearize(double[] state) {
        if (rowStarts.length == 0) {
            SparseJacobian pattern = source.jacobian();
            rowStarts = pattern.rowStarts();
            columns = pattern.columns();
            entries = new double[columns.length];
            motions = source.motions();
        }
        jacobian.get().run(context.signals(), state, state, entries, entries);
        return entries;
    }

    /** Writes the tangents of the results, given those of the state at which the Jacobian was last evaluated. */
    public void multiply(double[] state, double[] tangents, Directions directions, double[] results) {
        int count = directions.count();
        Arrays.fill(results, 0, size() * count, 0);
        for (int row = 0; row + 1 < rowStarts.length; row++) {
            int offset = row * count;
            for (int entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
                double slope = entries[entry];
                int column = columns[entry];
                if (slope == 0) {
                    // Most parameters of a model with many conditions stand in branches that are not taken.
                    continue;
                }
                if (!Double.isFinite(slope)) {
                    addSteep(entry, state, tangents, directions, results, offset);
                } else if (column < states && count == 1) {
                    results[row] += slope * tangents[column];
                } else if (column < states) {
                    Blocks.addMultiple(results, offset, slope, tangents, column * count, count);
                } else {
                    context.addMotion(directions, results, offset, column - states, slope);
                }
            }
        }
    }

    /** Adds a multiple of that part of those tangents which comes from the coordinates, and not from the state. */
    public void addMotions(double[] state, Directions directions, double factor, double[] results) {
        int count = directions.count();
        for (int k = 0; k < motions.length; k += 2) {
            int entry = motions[k];
            int offset = motions[k + 1] * count;
            if (entries[entry] != 0) {
                context.addMotion(directions, results, offset, columns[entry] - states, factor * entries[entry]);
                if (!Double.isFinite(entries[entry]) && !Blocks.isFinite(results, offset, count)) {
                    blame(entry, state);
                }
            }
        }
    }

    /** The transpose of {@link #addMotions}. */
    public void gatherMotions(double[] weights, double factor, double[] gradient) {
        for (int k = 0; k < motions.length; k += 2) {
            int entry = motions[k];
            if (entries[entry] != 0 && weights[motions[k + 1]] != 0) {
                gradient[columns[entry] - states] += entries[entry] * (factor * weights[motions[k + 1]]);
            }
        }
        context.passToKnots(gradient);
    }

    /** An infinite slope does no harm where nothing moves. Where something does, the first such place is kept. */
    private void addSteep(
            int entry, double[] state, double[] tangents, Directions directions, double[] results, int offset) {
        int count = directions.count();
        if (columns[entry] < states) {
            for (int direction = 0; direction < count; direction++) {
                results[offset + direction] +=
                        Arithmetic.chain(entries[entry], tangents[columns[entry] * count + direction]);
            }
        } else {
            context.addMotion(directions, results, offset, columns[entry] - states, entries[entry]);
        }
        if (!Blocks.isFinite(results, offset, count)) {
            blame(entry, state);
        }
    }

    /** Keeps an entry of the Jacobian as the cause of derivatives that are not finite, unless one is kept already. */
    public void blame(int entry, double[] state) {
        if (infiniteSlope == null) {
            infiniteSlope = Fault.ofSlope(source, entry, context, state);
        }
    }

    public void tangent(double[] state, double[] tangents, Directions directions, double[] results) {
        linearize(state);
        multiply(state, tangents, directions, results);
    }

    /** Does as {@link #tangent}. For one direction it is faster, but takes a kernel of its own. */
    public void product(double[] state, double[] tangents, Directions directions, double[] results) {
        Variables variables = source.variables();
        if (directions.count() == 1 && variables.signals() == 0) {
            seed = Blocks.atLeast(seed, variables.count());
            System.arraycopy(tangents, 0, seed, 0, states);
            System.arraycopy(directions.weights(), 0, seed, states, variables.parameters());
            product.get().run(context.signals(), state, seed, results, results);
            if (Blocks.isFinite(results, 0, size())) {
                return;
            }
        }
        tangent(state, tangents, directions, results);
    }

    /** Chooses the faster adjoint, in which zero times infinity is NaN, or the one in which it is zero. */
    public void usePlainProducts(boolean newPlain) {
        plain = newPlain;
    }

    /** Writes the weighted derivatives of the results for the states, and adds those for the coordinates. */
    public void adjoint(double[] state, double[] weights, double[] results, double[] gradient) {
        (plain ? plainAdjoint : adjoint).get().run(context.signals(), state, weights, results, gradient);
        context.passToKnots(gradient);
    }

    /** Writes the derivative of the results with respect to time, at a fixed state. It is rare, so it may allocate. */
    public void timeDerivative(double[] state, double[] results) {
        double[] taylor = new double[Context.ORDERS * context.signals().length];
        context.expand(taylor);
        double[] slopes = new double[context.signals().length];
        Arrays.setAll(slopes, signal -> taylor[Context.ORDERS * signal + 1]);
        timeDerivative.get().run(context.signals(), state, slopes, results, results);
    }

    /** Returns why a result is not finite at this state. */
    public Fault fault(double[] state, int result) {
        return Fault.ofValue(source.tape(), result, context, state);
    }

    /** Returns and forgets the first infinite slope that met a tangent that was not zero. */
    public @Nullable Fault takeInfiniteSlope() {
        Fault found = infiniteSlope;
        infiniteSlope = null;
        return found;
    }
}
