package org.costate.ode.internal.integration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.core.Scheme;
import org.costate.ode.internal.control.Method;
import org.costate.ode.internal.control.StepControl;
import org.costate.ode.internal.dynamics.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.scheme.Stepper;
import org.jspecify.annotations.Nullable;

/**
 * One run of a model through its grid, and the sweeps of tangents and adjoints over its steps, for one thread.
 *
 * <p>Steps are recorded until the memory budget is spent; then the record is dropped for a checkpoint, and begun again.
 * A sweep recomputes each such segment from its checkpoint, so it costs at most one more run.
 */
public final class Trajectory {
    private final Context context;
    private final Formula rates;
    private final Formula initialValues;
    private final List<Stepper> steppers;
    private final Integrator integrator;
    private final StepControl control;
    private final StepLog log;
    private final List<Runnable> checkpoints = new ArrayList<>();
    private final double[] initial;
    private final double[] state;
    private int segmentInLog;
    private Scheme scheme;

    /** Sees the state at each stop, in the order of the sweep. It may move the context. A run may begin again from stop 0. */
    @FunctionalInterface
    public interface Visitor {
        void visit(int stop, double[] state);

        /** Tells whether a run should end early. It is asked before each step. */
        default boolean isDone() {
            return false;
        }
    }

    /**
     * Creates a trajectory.
     *
     * @param unknowns the coordinates whose derivatives will be asked for
     */
    public Trajectory(Method method, Context context, Differentiable initialTape, int[] unknowns, long memoryBudget) {
        this.context = context;
        Dynamics dynamics = method.dynamics();
        rates = new Formula(dynamics.rates(), context);
        initialValues = new Formula(initialTape, context);
        control = method.newControl(context, rates, initialValues, unknowns);
        steppers = control.steppers();
        Switching switching = dynamics.frozen().count() == 0 ? null : new Switching(dynamics, context, rates);
        integrator =
                new Integrator(context, control, switching, method.stepping().step());
        log = new StepLog(memoryBudget, dynamics.states());
        initial = new double[dynamics.states()];
        state = new double[dynamics.states()];
        scheme = steppers.get(0).scheme();
    }

    /** Returns the scheme of the last run: the stiff one if it took any step. */
    public Scheme scheme() {
        return scheme;
    }

    /** Runs the model at the context's coordinates. */
    public void run(Visitor visitor) {
        if (initial.length == 0) {
            visitAll(visitor);
            return;
        }
        context.moveToStop(0);
        initialValues.evaluate(initial, initial);
        if (!Blocks.isFinite(initial)) {
            throw initialValues
                    .fault(initial, Blocks.firstNotFinite(initial, 0, initial.length))
                    .failure(0);
        }
        control.forget();
        for (boolean holds = false; !holds; ) {
            holds = runThrough(visitor);
        }
    }

    /** Tells whether the run holds. If not, error control has been tightened for the next. */
    private boolean runThrough(Visitor visitor) {
        visitor.visit(0, initial);
        integrator.start(initial);
        checkpoints.clear();
        Stepper first = steppers.get(0);
        scheme = first.scheme();
        for (log.clear(), segmentInLog = 0; !integrator.isFinished() && !visitor.isDone(); ) {
            if (log.isFull()) {
                checkpoints.add(integrator.checkpoint());
                segmentInLog++;
                log.clear();
            }
            StepLog.Entry step = integrator.advance(log);
            if (step.stepper != first) {
                scheme = step.stepper.scheme();
            }
            if (control.rejectsStep(step.to, integrator.state())) {
                return false;
            }
            if (step.arrives) {
                visitor.visit(step.interval + 1, integrator.state());
            }
        }
        return visitor.isDone() || !control.rejectsRun();
    }

    /** Sweeps tangents forward. When the visitor is called, the block holds those of the state. */
    public void tangent(Directions directions, double[] block, Visitor visitor) {
        if (initial.length == 0) {
            visitAll(visitor);
            return;
        }
        beginSweep();
        context.moveToStop(0);
        initialValues.tangent(initial, block, directions, block);
        visitor.visit(0, initial);
        for (int segment = 0; segment <= checkpoints.size(); segment++) {
            load(segment);
            for (int index = 0; index < log.count(); index++) {
                StepLog.Entry step = log.entry(index);
                log.restore(step, context);
                if (step.crossing == null) {
                    step.stepper.tangent(block, directions);
                } else {
                    step.crossing.tangent(step.stepper, block, directions);
                }
                if (step.arrives) {
                    visitor.visit(step.interval + 1, log.endState(step, state));
                }
            }
        }
    }

    /** Sweeps the adjoint and the gradient backward from zero. The visitor adds what each stop gives to both. */
    public void adjoint(double[] costate, double[] gradient, Visitor visitor) {
        rates.usePlainProducts(true);
        sweepBack(costate, gradient, visitor);
        if (!Blocks.isFinite(gradient)) {
            rates.usePlainProducts(false);
            sweepBack(costate, gradient, visitor);
        }
    }

    private void sweepBack(double[] costate, double[] gradient, Visitor visitor) {
        Arrays.fill(gradient, 0);
        if (initial.length == 0) {
            visitAll(visitor);
            return;
        }
        beginSweep();
        Arrays.fill(costate, 0);
        for (int segment = checkpoints.size(); segment >= 0; segment--) {
            load(segment);
            for (int index = log.count() - 1; index >= 0; index--) {
                StepLog.Entry step = log.entry(index);
                if (step.arrives) {
                    visitor.visit(step.interval + 1, log.endState(step, state));
                }
                log.restore(step, context);
                if (step.crossing == null) {
                    step.stepper.adjoint(costate, gradient);
                } else {
                    step.crossing.adjoint(step.stepper, costate, gradient);
                }
            }
        }
        visitor.visit(0, initial);
        steppers.forEach(stepper -> stepper.finishAdjoint(gradient));
        initialValues.adjoint(initial, costate, state, gradient);
    }

    /** Returns the first infinite slope that the last sweep of tangents met, if any. */
    public @Nullable Fault takeSteepness() {
        Fault found = initialValues.takeSteepness();
        Fault ofRates = rates.takeSteepness();
        found = found == null ? ofRates : found;
        for (Stepper stepper : steppers) {
            Fault own = stepper.takeSteepness();
            found = found == null ? own : found;
        }
        return found;
    }

    private void beginSweep() {
        takeSteepness();
        steppers.forEach(Stepper::beginSweep);
    }

    private void visitAll(Visitor visitor) {
        for (int stop = 0; stop < context.grid().size(); stop++) {
            visitor.visit(stop, initial);
        }
    }

    private void load(int segment) {
        if (segment == segmentInLog) {
            return;
        }
        if (segment == 0) {
            integrator.start(initial);
        } else {
            checkpoints.get(segment - 1).run();
        }
        for (log.clear(); !log.isFull() && !integrator.isFinished(); ) {
            integrator.advance(log);
        }
        segmentInLog = segment;
    }
}
