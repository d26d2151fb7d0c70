package org.costate.ode.internal.transition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.scheme.Stepper;

/** Consecutive transitions of a run, in at most about so many bytes. What steps and visits keep is reused by the next run. */
public final class TransitionLog {
    private static final int FIRST_CAPACITY = 64;

    private final Context context;
    private final long budget;
    private final double[] state;
    private final List<Step> steps = new ArrayList<>();
    private final List<Visit> visits = new ArrayList<>();
    private Transition[] transitions = {};
    private double[] numbers = new double[FIRST_CAPACITY];
    private int count;
    private int stepCount;
    private int visitCount;
    private int used;
    private long bytes;

    public TransitionLog(Context context, long budget) {
        this.context = context;
        this.budget = Math.min(budget, Integer.MAX_VALUE);
        state = new double[context.model().states().size()];
    }

    public void clear() {
        count = 0;
        stepCount = 0;
        visitCount = 0;
        used = 0;
        bytes = 0;
    }

    public boolean isFull() {
        return bytes >= budget;
    }

    /** Applies a transition to the state, and records it. */
    public void apply(Transition transition, double[] to) {
        transition.apply(to);
        record(transition, transition.bytes());
    }

    @SuppressWarnings("ReferenceEquality")
    private void record(Transition transition, long size) {
        if (count == transitions.length) {
            transitions = Arrays.copyOf(transitions, 2 * count + FIRST_CAPACITY);
        }
        // A run mostly repeats the last one, and a store into this array costs a check of its type.
        if (transitions[count] != transition) {
            transitions[count] = transition;
        }
        count++;
        bytes += size;
    }

    /** Applies and records the step that a stepper has just taken, from an instant that a register may track. */
    public Step step(Stepper stepper, double from, int register, double to, double[] next, double[] moved) {
        if (stepCount == steps.size()) {
            steps.add(new Step(this, context, stepper));
        }
        Step step = steps.get(stepCount++).taken(stepper, from, register, to, next);
        step.apply(moved);
        record(step, step.bytes());
        return step;
    }

    /** Records the state at a stop, for the visitors of sweeps. */
    public void visit(int stop, double[] seen) {
        if (visitCount == visits.size()) {
            visits.add(new Visit(this, context, state.length));
        }
        Visit visit = visits.get(visitCount++).at(stop);
        visit.apply(seen);
        record(visit, visit.bytes());
    }

    public void sweep(TangentSweep sweep) {
        for (int i = 0; i < count; i++) {
            transitions[i].tangent(sweep);
        }
    }

    public void sweep(AdjointSweep sweep) {
        for (int i = count - 1; i >= 0; i--) {
            transitions[i].adjoint(sweep);
        }
    }

    /** Makes room among the {@link #numbers}, and returns where it begins. */
    int reserve(int length) {
        if (used + length > numbers.length) {
            long roomy = Math.max(used + used / 8L, Math.min(2L * used, budget / Double.BYTES));
            numbers = Arrays.copyOf(numbers, Math.toIntExact(roomy + length));
        }
        used += length;
        return used - length;
    }

    double[] numbers() {
        return numbers;
    }

    /** Returns the state that stands at an offset among the numbers. The array is reused. */
    double[] state(int offset) {
        Blocks.copy(numbers, offset, state, 0, state.length);
        return state;
    }
}
