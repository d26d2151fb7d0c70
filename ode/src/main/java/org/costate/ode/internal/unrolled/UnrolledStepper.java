package org.costate.ode.internal.unrolled;

import java.util.Objects;
import java.util.stream.IntStream;
import org.costate.core.Scheme;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.PreparedKernel;
import org.costate.ode.internal.scheme.EmbeddedStepper;
import org.costate.ode.internal.scheme.ErrorScale;
import org.costate.ode.internal.scheme.Newton;
import org.costate.ode.internal.scheme.RungeKutta;
import org.costate.ode.internal.tableau.Tableau;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * Steps as a {@link RungeKutta} does, by one kernel for the step and one for each of its derivatives. It leaves to that
 * one what is rare or does not unroll: further iterations, moving ends, algebraic equations, and numbers that are not finite.
 */
public final class UnrolledStepper implements EmbeddedStepper {
    /** Past this many operations in a stage, loops cost little beside the rates, and compile much sooner. */
    private static final int MOST_OPERATIONS = 240;

    /** What the sums of a stage cost for each state, with up to six terms. */
    private static final int OPERATIONS_PER_STATE = 12;

    private final RungeKutta general;
    private final Tableau tableau;
    private final Context context;
    private final Formula rates;
    private final @Nullable ErrorScale scale;
    private final Frame frame;
    private final int size;
    private final int statesLength;
    private final int signalsLength;
    private final boolean implicit;
    private final int implicitStages;
    private final boolean hasKernel;
    private final double largestDiagonal;
    private final boolean endsOnNextSlope;

    private final PreparedKernel step;
    private final UnrolledDerivatives derivatives;
    private final double[] values;
    private final double[] slope;
    private final double[] scratch;
    private double from;
    private double to;
    private long revision = -1;

    /** Whether the frame holds a step just taken whose last slope is the one at its result. */
    private boolean continuable;

    private UnrolledStepper(
            Tableau tableau, Dynamics dynamics, Context context, Formula rates, @Nullable ErrorScale scale) {
        this.tableau = tableau;
        this.context = context;
        this.rates = rates;
        this.scale = scale;
        general = new RungeKutta(tableau, dynamics, context, rates, scale);
        StepKernels kernels = StepKernels.of(dynamics, tableau);
        frame = kernels.frame();
        size = frame.states();
        statesLength = general.recordLength();
        signalsLength = frame.firstParameter() - frame.signalsAt(0);
        implicit = tableau.isImplicit();
        implicitStages = (int) IntStream.range(0, tableau.stages())
                .filter(stage -> tableau.diagonal(stage) != 0)
                .count();
        // A fixed implicit step must be solved to rounding. The kernel's two iterations do that only for a linear
        // model.
        hasKernel = !implicit || scale != null || isLinear(dynamics.rates().jacobian());
        largestDiagonal = tableau.largestDiagonal();
        endsOnNextSlope = tableau.isFirstSameAsLast();

        step = new PreparedKernel(kernels.step(), context);
        values = new double[frame.size()];
        slope = new double[size];
        scratch = new double[size];
        derivatives = new UnrolledDerivatives(kernels, context, values);
    }

    /** Returns the faster stepper for a model; see {@link RungeKutta#RungeKutta}. */
    public static EmbeddedStepper of(
            Tableau tableau, Dynamics dynamics, Context context, Formula rates, @Nullable ErrorScale scale) {
        if (!dynamics.model().delays().isEmpty()) {
            return RungeKutta.continuous(
                    tableau, dynamics, context, rates, scale, dynamics.model().delayedStates());
        }
        boolean small =
                dynamics.states() > 0 && !dynamics.mass().isSingular() && operations(dynamics) <= MOST_OPERATIONS;
        return small
                ? new UnrolledStepper(tableau, dynamics, context, rates, scale)
                : new RungeKutta(tableau, dynamics, context, rates, scale);
    }

    /** Returns about how many operations one stage takes. */
    public static int operations(Dynamics dynamics) {
        return dynamics.rates().tape().size() + OPERATIONS_PER_STATE * dynamics.states();
    }

    private static boolean isLinear(SparseJacobian jacobian) {
        Tape entries = jacobian.entries();
        return IntStream.range(0, entries.resultCount())
                .noneMatch(entry -> jacobian.columns()[entry] < jacobian.rows()
                        && entries.dependsOn(entries.result(entry), Port.STATE));
    }

    @Override
    public Scheme scheme() {
        return tableau.scheme();
    }

    @Override
    public boolean step(double newFrom, double newTo, double[] state, double[] next) {
        boolean knowsSlope = continues(newFrom, state);
        place(newFrom, newTo);
        boolean taken = hasKernel && stepByKernel(knowsSlope, state, next);
        continuable = taken && endsOnNextSlope;
        return taken || stepByLoops(state, next);
    }

    private boolean stepByKernel(boolean knowsSlope, double[] state, double[] next) {
        if (!knowsSlope) {
            if (frame.signals().length > 0 && context.time() != from) {
                context.moveTo(from);
            }
            rates.evaluate(state, slope);
        }
        step.get().run(values, state, slope, values, values);
        countMatrices();
        int result = frame.result();
        int lastSlope = frame.lastSlope();
        double sum = 0;
        for (int i = 0; i < size; i++) {
            next[i] = values[result + i];
            slope[i] = values[lastSlope + i];
            sum += next[i] + slope[i];
        }
        return Double.isFinite(sum)
                && (!implicit
                        || scale == null
                        || Newton.hasConverged(correction(0, state, next), correction(1, state, next)));
    }

    /** Each kernel factorizes the matrix of each implicit stage. */
    private void countMatrices() {
        if (implicit) {
            context.work().countMatrices(implicitStages);
        }
    }

    private double correction(int iteration, double[] state, double[] next) {
        System.arraycopy(values, frame.corrections() + iteration * size, scratch, 0, size);
        return (to - from) * largestDiagonal * Objects.requireNonNull(scale).norm(scratch, state, next);
    }

    private boolean stepByLoops(double[] state, double[] next) {
        if (!general.step(from, to, state, next)) {
            return false;
        }
        general.saveStages(frame.stages(), values, 0);
        if (scale != null) {
            general.error(scratch);
            System.arraycopy(scratch, 0, values, frame.error(), size);
        }
        return true;
    }

    private boolean continues(double time, double[] state) {
        boolean same = continuable && revision == context.revision();
        for (int i = 0, result = frame.result(); same && i < size; i++) {
            same = state[i] == values[result + i];
        }
        int[] signals = frame.signals();
        if (same && signals.length > 0) {
            context.moveTo(time);
            for (int i = 0; i < signals.length; i++) {
                same &= context.signals()[signals[i]] == values[frame.signalsAt(frame.stages() - 1) + i];
            }
        }
        return same;
    }

    /** Writes into the frame all that a step reads but its states. */
    private void place(double newFrom, double newTo) {
        span(newFrom, newTo);
        int[] signals = frame.signals();
        // Backward, so that the context is left at the start, where the first slope may be needed.
        for (int stage = frame.stages() - 1; signals.length > 0 && stage >= 0; stage--) {
            double time = tableau.time(stage, from, to);
            if (stage == frame.stages() - 1 || time != context.time()) {
                context.moveTo(time);
            }
            derivatives.noteShares(stage);
            for (int i = 0; i < signals.length; i++) {
                values[frame.signalsAt(stage) + i] = context.signals()[signals[i]];
            }
        }
    }

    private void span(double newFrom, double newTo) {
        from = newFrom;
        to = newTo;
        values[frame.length()] = to - from;
        if (revision != context.revision()) {
            revision = context.revision();
            for (int i = 0; i < frame.parameters().length; i++) {
                values[frame.firstParameter() + i] = context.values()[frame.parameters()[i]];
            }
        }
    }

    /** Returns the general stepper, which then holds the frame's step. */
    private RungeKutta restored() {
        general.restore(from, to, values, 0);
        return general;
    }

    @Override
    public @Nullable Fault fault() {
        return general.fault();
    }

    @Override
    public int errorOrder() {
        return tableau.errorOrder();
    }

    @Override
    public double stabilityLimit() {
        return general.stabilityLimit();
    }

    @Override
    public void error(double[] result) {
        Blocks.copy(values, frame.error(), result, 0, size);
    }

    @Override
    public int recordLength() {
        return statesLength + signalsLength + frame.stages() * frame.functions();
    }

    /** The signals are kept too, since interpolating them again would take as long as a derivative's kernel. */
    @Override
    public void save(double[] store, int offset) {
        System.arraycopy(values, 0, store, offset, statesLength);
        if (signalsLength > 0) {
            System.arraycopy(values, frame.signalsAt(0), store, offset + statesLength, signalsLength);
            derivatives.saveShares(store, offset + statesLength + signalsLength);
        }
    }

    @Override
    public void restore(double newFrom, double newTo, double[] store, int offset) {
        continuable = false;
        System.arraycopy(store, offset, values, 0, statesLength);
        if (signalsLength > 0) {
            System.arraycopy(store, offset + statesLength, values, frame.signalsAt(0), signalsLength);
            derivatives.restoreShares(store, offset + statesLength + signalsLength);
        }
        span(newFrom, newTo);
    }

    @Override
    public void beginSweep() {
        derivatives.beginSweep();
    }

    @Override
    public void tangent(double[] block, Directions directions) {
        countMatrices();
        if (!derivatives.tangent(block, directions)) {
            restored().tangent(block, directions);
        }
    }

    @Override
    public void tangentWithError(double[] tangent, Directions direction, double[] error) {
        countMatrices();
        if (!derivatives.tangentWithError(tangent, direction, error)) {
            general.restoreStages(frame.stages(), from, to, values, 0);
            general.tangentWithError(tangent, direction, error);
        }
    }

    @Override
    public void adjoint(double[] costate, double[] gradient) {
        countMatrices();
        if (!derivatives.adjoint(costate, gradient)) {
            restored().adjoint(costate, gradient);
        }
    }

    @Override
    public void shift(double fromSpeed, double toSpeed, double[] result) {
        restored().shift(fromSpeed, toSpeed, result);
    }
}
