package org.costate.ode.internal.linear;

import java.util.Arrays;
import org.costate.core.Scheme;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.scheme.Stepper;
import org.jspecify.annotations.Nullable;

/** Steps a {@link LinearSystem} by z ← exp(hM) z, which is exact but for rounding. */
public final class ExactStepper implements Stepper {
    private final LinearSystem system;
    private final Context context;
    private final Formula rates;
    private final Formula forcings;
    private final Exponentials exponentials;
    private final Propagator propagator;
    private final Composition composition = new Composition();
    private final int states;
    /** The vector z at the start of the step. */
    private final double[] start;

    private final double[] change;
    private final double[] weights;
    private final double[] taylor;
    private final double[] tail;
    private double[] block = {};
    private double[] blockChange = {};
    private long revision = -1;
    private boolean finite;
    private double from;
    private double to;

    public ExactStepper(LinearSystem system, StepLengths lengths, Context context, Formula rates) {
        this.system = system;
        this.context = context;
        this.rates = rates;
        forcings = new Formula(system.forcings(), context);
        exponentials = new Exponentials(system, lengths, context);
        propagator = exponentials.propagator();
        states = system.states();
        start = new double[system.size()];
        change = new double[system.size()];
        weights = new double[system.size()];
        taylor = new double[Context.ORDERS * context.signals().length];
        tail = new double[system.size() - states];
    }

    @Override
    public Scheme scheme() {
        return Scheme.EXACT;
    }

    /** Returns a bound on how fast the model's modes are. */
    public double norm() {
        prepare();
        return exponentials.norm();
    }

    private void prepare() {
        if (revision != context.revision()) {
            finite = exponentials.prepare();
            revision = context.revision();
        }
    }

    @Override
    public boolean step(double newFrom, double newTo, double[] state, double[] next) {
        prepare();
        from = newFrom;
        to = newTo;
        context.moveTo(from);
        context.expand(taylor);
        forcings.evaluate(taylor, tail);
        System.arraycopy(state, 0, start, 0, states);
        System.arraycopy(tail, 0, start, states, tail.length);
        if (!finite) {
            return false;
        }
        exponentials.plan(from, to, composition);
        propagator.change(composition, start, change);
        for (int i = 0; i < states; i++) {
            next[i] = state[i] + change[i];
        }
        return Blocks.isFinite(next);
    }

    @Override
    public @Nullable Fault fault() {
        double[] slopes = slopes(from, start);
        int faulty = Blocks.firstNotFinite(slopes, 0, states);
        return faulty < 0 ? null : rates.fault(start, faulty);
    }

    @Override
    public @Nullable Fault takeInfiniteSlope() {
        return exponentials.takeInfiniteSlope();
    }

    /** Returns the rates, followed by zeros for the forcings. */
    private double[] slopes(double time, double[] state) {
        double[] slopes = new double[start.length];
        context.moveTo(time);
        rates.evaluate(state, slopes);
        return slopes;
    }

    @Override
    public int recordLength() {
        return start.length;
    }

    @Override
    public void save(double[] store, int offset) {
        System.arraycopy(start, 0, store, offset, start.length);
    }

    @Override
    public void restore(double newFrom, double newTo, double[] store, int offset) {
        from = newFrom;
        to = newTo;
        System.arraycopy(store, offset, start, 0, start.length);
        exponentials.plan(from, to, composition);
    }

    @Override
    public void beginSweep() {
        exponentials.beginSweep();
    }

    @Override
    public void tangent(double[] tangents, Directions directions) {
        int count = directions.count();
        block = Blocks.atLeast(block, start.length * count);
        blockChange = Blocks.atLeast(blockChange, start.length * count);
        System.arraycopy(tangents, 0, block, 0, states * count);
        Arrays.fill(block, states * count, start.length * count, 0);
        for (int function = 0; function < system.functionRows().length; function++) {
            moveFunction(function, directions);
        }
        exponentials.differentiate(composition, directions);
        propagator.tangent(composition, start, block, count, blockChange);
        Blocks.addMultiple(tangents, 1, blockChange, states * count);
    }

    private void moveFunction(int function, Directions directions) {
        int row = system.functionRows()[function];
        if (row >= 0) {
            context.moveTo(from);
            context.addMotion(
                    directions,
                    block,
                    row * directions.count(),
                    context.model().slots().size() + function,
                    1);
            double weight = context.slopeWeight(function);
            if (weight != 0) {
                directions.add(block, (row + 1) * directions.count(), context.leftKnot(function), -weight);
                directions.add(block, (row + 1) * directions.count(), context.leftKnot(function) + 1, weight);
            }
        }
    }

    @Override
    public void adjoint(double[] costate, double[] gradient) {
        System.arraycopy(costate, 0, weights, 0, states);
        Arrays.fill(change, 0);
        propagator.adjoint(composition, start, weights, change);
        Blocks.addMultiple(costate, 1, change, states);
        for (int function = 0; function < system.functionRows().length; function++) {
            gatherFunction(function, gradient);
        }
    }

    private void gatherFunction(int function, double[] gradient) {
        int row = system.functionRows()[function];
        if (row >= 0) {
            context.moveTo(from);
            gradient[context.model().slots().size() + function] += change[row];
            context.passToKnots(gradient);
            double weight = context.slopeWeight(function);
            if (weight != 0) {
                gradient[context.leftKnot(function)] -= weight * change[row + 1];
                gradient[context.leftKnot(function) + 1] += weight * change[row + 1];
            }
        }
    }

    @Override
    public void finishAdjoint(double[] gradient) {
        if (revision == context.revision()) {
            exponentials.finishAdjoint(gradient);
        }
    }

    @Override
    public void shift(double fromSpeed, double toSpeed, double[] result) {
        double[] end = new double[start.length];
        propagator.change(composition, start, end);
        Blocks.addMultiple(end, 1, start, states);
        double[] endSlopes = slopes(to, end);
        double[] startSlopes = slopes(from, start);
        propagator.change(composition, startSlopes, change);
        for (int i = 0; i < states; i++) {
            result[i] = toSpeed * endSlopes[i] - fromSpeed * (startSlopes[i] + change[i]);
        }
    }
}
