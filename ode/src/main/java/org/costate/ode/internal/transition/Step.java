package org.costate.ode.internal.transition;

import java.util.Arrays;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Tracked;
import org.costate.ode.internal.scheme.ContinuousOutput;
import org.costate.ode.internal.scheme.Stepper;
import org.jspecify.annotations.Nullable;

/**
 * A step of a scheme. Where it begins or ends at a switch or an event, that instant may move with the unknowns, and the
 * step's result then changes by its derivative for that end. The log reuses these.
 */
public final class Step implements Transition {
    private static final int OWN_BYTES = 64;
    private static final double[] FIXED = {};

    private final TransitionLog log;
    private final Context context;
    private Stepper stepper;
    private double[] result = FIXED;
    private double from;
    private double to;
    private int interval;
    private int knownSteps;
    private double[] positions = FIXED;
    private int offset;
    private int startRegister = Tracked.NONE;
    private int endRegister = Tracked.NONE;
    private @Nullable Crossing crossing;

    /** The step's polynomials, if delays will read them, and the register of their first coefficient. */
    private @Nullable ContinuousOutput output;

    private int outputRegister;
    private double[] outputByStart = FIXED;
    private double[] outputByEnd = FIXED;

    /** The derivatives of the result for the two ends. The first sweep finds them, since many runs are never swept. */
    private double[] byStart = FIXED;

    private double[] byEnd = FIXED;

    Step(TransitionLog log, Context context, Stepper stepper) {
        this.log = log;
        this.context = context;
        this.stepper = stepper;
    }

    /** Stands for the step that a stepper has just taken. */
    Step taken(Stepper by, double start, int register, double end, double[] next) {
        if (!isPlain()) {
            output = null;
            crossing = null;
            byStart = FIXED;
            byEnd = FIXED;
            outputByStart = FIXED;
            outputByEnd = FIXED;
        }
        stepper = by;
        from = start;
        startRegister = register;
        to = end;
        endRegister = Tracked.NONE;
        result = next;
        interval = context.interval();
        knownSteps = context.knownSteps();
        positions = context.positions();
        return this;
    }

    /** Makes the coefficients of the step's polynomials tracked numbers, from a register on. */
    public void track(ContinuousOutput polynomials, int firstRegister) {
        output = polynomials;
        outputRegister = firstRegister;
    }

    public int startRegister() {
        return startRegister;
    }

    public int endRegister() {
        return endRegister;
    }

    /** Lets the end move with an instant that is tracked already. */
    public void endAt(int register) {
        endRegister = register;
    }

    /** Lets the end move so that a switch's function stays on its threshold, and tracks that instant. */
    public void endAt(Crossing found) {
        crossing = found;
        endRegister = found.register();
    }

    @Override
    public void apply(double[] state) {
        Blocks.copy(result, 0, state, 0, state.length);
        offset = log.reserve(stepper.recordLength());
        stepper.save(log.numbers(), offset);
    }

    private void restore() {
        context.returnTo(interval, positions, knownSteps);
        stepper.restore(from, to, log.numbers(), offset);
    }

    private boolean isPlain() {
        return startRegister == Tracked.NONE && endRegister == Tracked.NONE && output == null;
    }

    private double[] outputTangents(int count) {
        if (output == null) {
            return FIXED;
        }
        double[] tangents = new double[output.size() * count];
        output.tangents(tangents, count);
        return tangents;
    }

    private void differentiateForEnds() {
        if (startRegister != Tracked.NONE && byStart.length == 0) {
            byStart = new double[result.length];
            stepper.shift(1, 0, byStart);
            outputByStart = outputTangents(1);
        }
        if (endRegister != Tracked.NONE && byEnd.length == 0) {
            byEnd = new double[result.length];
            stepper.shift(0, 1, byEnd);
            outputByEnd = outputTangents(1);
        }
    }

    @Override
    public void tangent(TangentSweep sweep) {
        restore();
        if (isPlain()) {
            stepper.tangent(sweep.block(), sweep.directions());
            return;
        }
        differentiateForEnds();
        stepper.tangent(sweep.block(), sweep.directions());
        double[] ofOutput = outputTangents(sweep.count());
        sweep.addEffect(sweep.block(), byStart, startRegister);
        if (crossing != null) {
            crossing.tangent(sweep, byEnd);
        }
        sweep.addEffect(sweep.block(), byEnd, endRegister);
        if (output != null) {
            sweep.addEffect(ofOutput, outputByStart, startRegister);
            sweep.addEffect(ofOutput, outputByEnd, endRegister);
            System.arraycopy(ofOutput, 0, sweep.registers(), outputRegister * sweep.count(), ofOutput.length);
        }
    }

    @Override
    public void adjoint(AdjointSweep sweep) {
        restore();
        if (!isPlain()) {
            differentiateForEnds();
            if (output != null) {
                double[] weights =
                        Arrays.copyOfRange(sweep.registers(), outputRegister, outputRegister + output.size());
                sweep.add(startRegister, Blocks.dot(weights, outputByStart, outputByStart.length));
                sweep.add(endRegister, Blocks.dot(weights, outputByEnd, outputByEnd.length));
                output.seed(weights);
            }
            sweep.add(endRegister, Blocks.dot(sweep.costate(), byEnd, byEnd.length));
            if (crossing != null) {
                crossing.adjoint(sweep, byEnd);
            }
            sweep.add(startRegister, Blocks.dot(sweep.costate(), byStart, byStart.length));
        }
        stepper.adjoint(sweep.costate(), sweep.gradient());
    }

    @Override
    public long bytes() {
        // A moving instant has two vectors, and perhaps a crossing. The step that begins there counts them.
        int vectors = startRegister == Tracked.NONE ? 0 : 3 * result.length + Snapshot.OWN_BYTES / Double.BYTES;
        return OWN_BYTES + (long) Double.BYTES * (stepper.recordLength() + vectors);
    }
}
