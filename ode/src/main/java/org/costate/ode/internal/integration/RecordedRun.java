package org.costate.ode.internal.integration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.core.Scheme;
import org.costate.core.internal.model.Feature;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.control.Method;
import org.costate.ode.internal.control.StepControl;
import org.costate.ode.internal.delay.Delays;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.StepTally;
import org.costate.ode.internal.rest.RestProbe;
import org.costate.ode.internal.rest.RestWatch;
import org.costate.ode.internal.scheme.Stepper;
import org.costate.ode.internal.transition.AdjointSweep;
import org.costate.ode.internal.transition.Front;
import org.costate.ode.internal.transition.StopVisitor;
import org.costate.ode.internal.transition.TangentSweep;
import org.costate.ode.internal.transition.Transition;
import org.costate.ode.internal.transition.TransitionLog;
import org.jspecify.annotations.Nullable;

/**
 * One run of a model through its grid, as a sequence of {@link Transition transitions}, and the sweeps of tangents and
 * adjoints over them, for one thread.
 *
 * <p>Transitions are recorded until the memory budget is spent; then the record is dropped for a checkpoint, and begun
 * again. A sweep recomputes each such segment from its checkpoint, so it costs at most one more run.
 */
final class RecordedRun {

    private final Context context;
    private final Formula rates;
    private final Formula initialValues;
    private final StepControl control;
    private final Integrator integrator;
    private final @Nullable RestProbe restProbe;
    private final TransitionLog log;
    private final List<Runnable> checkpoints = new ArrayList<>();
    private final @Nullable Delays delays;
    private final boolean stateless;
    private StopVisitor replay = (stop, state) -> {};
    private int segmentInLog;
    private int registerCount;
    private double[] registers = {};
    private Scheme scheme;

    RecordedRun(
            Method method,
            Context context,
            Differentiable initialTape,
            int[] unknowns,
            long memoryBudget,
            Beginning first) {
        this.context = context;
        rates = new Formula(method.dynamics().rates(), context);
        initialValues = new Formula(initialTape, context);
        delays = context.delays() instanceof Delays own ? own : null;
        boolean readsOwnPast = context.model().has(Feature.DELAYED_STATES);
        // A run that reads its own past cannot go on from a checkpoint, so it keeps all that a sweep will need.
        log = new TransitionLog(context, readsOwnPast && unknowns.length > 0 ? Long.MAX_VALUE : memoryBudget);
        Origins origins = new Origins(method, context, initialValues, unknowns, memoryBudget, first);
        control = method.newControl(context, rates, origins.initial(), unknowns);
        RestWatch rest = context.grid().isEndless() ? new RestWatch(context, rates.source()) : null;
        restProbe = rest == null ? null : new RestProbe(context, rest, rates.source(), unknowns);
        integrator = new Integrator(method, context, rates, origins, control, log, rest);
        stateless = method.dynamics().states() == 0;
        scheme = control.steppers().get(0).scheme();
    }

    /** Returns the scheme of the last run: the stiff one if it took any step. */
    Scheme scheme() {
        return scheme;
    }

    /** Runs the model at the context's coordinates. */
    void run(StopVisitor visitor) {
        if (stateless) {
            visitAll(visitor);
            return;
        }
        replay = new Replay(visitor);
        control.forget();
        for (boolean holds = false; !holds; ) {
            holds = runThrough(visitor);
        }
        registerCount = integrator.front().registers();
    }

    /** Tells whether the run holds. If not, error control has been tightened for the next. */
    private boolean runThrough(StopVisitor visitor) {
        checkpoints.clear();
        log.clear();
        segmentInLog = 0;
        if (delays != null) {
            delays.clear();
        }
        integrator.start(visitor);
        Stepper first = control.stepper();
        scheme = first.scheme();
        Front front = integrator.front();
        while (!integrator.isFinished() && !visitor.isDone()) {
            if (log.isFull()) {
                checkpoints.add(integrator.checkpoint());
                segmentInLog++;
                log.clear();
            }
            integrator.advance(visitor);
            visitor.passes(front.state());
            if (control.stepper() != first && !context.grid().isBeyondData(front.time())) {
                scheme = control.stepper().scheme();
            }
            if (control.rejectsStep(front.time(), front.state())) {
                return false;
            }
        }
        return visitor.isDone() || !control.rejectsRun();
    }

    /** Sweeps tangents forward. When the visitor is called, the block holds those of the state. */
    void tangent(Directions directions, double[] block, StopVisitor visitor) {
        if (stateless) {
            visitAll(visitor);
            return;
        }
        beginSweep(directions, directions.count());
        TangentSweep sweep = new TangentSweep(directions, block, registers, visitor);
        for (int segment = 0; segment <= checkpoints.size(); segment++) {
            load(segment);
            log.sweep(sweep);
        }
    }

    /** Sweeps the adjoint and the gradient backward from zero. The visitor adds what each stop gives to both. */
    void adjoint(double[] costate, double[] gradient, StopVisitor visitor) {
        rates.usePlainProducts(true);
        sweepBack(costate, gradient, visitor);
        if (!Blocks.isFinite(gradient)) {
            rates.usePlainProducts(false);
            sweepBack(costate, gradient, visitor);
        }
    }

    private void sweepBack(double[] costate, double[] gradient, StopVisitor visitor) {
        Arrays.fill(gradient, 0);
        if (stateless) {
            visitAll(visitor);
            return;
        }
        beginSweep(gradient, 1);
        Arrays.fill(costate, 0);
        AdjointSweep sweep = new AdjointSweep(costate, gradient, registers, visitor);
        for (int segment = checkpoints.size(); segment >= 0; segment--) {
            load(segment);
            log.sweep(sweep);
        }
        control.steppers().forEach(stepper -> stepper.finishAdjoint(gradient));
    }

    /** Returns the first infinite slope that the last sweep of tangents met, if any. */
    @Nullable
    Fault takeInfiniteSlope() {
        Fault found = initialValues.takeInfiniteSlope();
        Fault ofRates = rates.takeInfiniteSlope();
        found = found == null ? ofRates : found;
        for (Stepper stepper : control.steppers()) {
            Fault own = stepper.takeInfiniteSlope();
            found = found == null ? own : found;
        }
        return found;
    }

    private void beginSweep(Object directionsOrGradient, int count) {
        if (restProbe != null) {
            restProbe.await(() -> run(replay), this::tangent);
        }
        takeInfiniteSlope();
        control.steppers().forEach(Stepper::beginSweep);
        registers = Blocks.atLeast(registers, Math.multiplyExact(registerCount, count));
        Arrays.fill(registers, 0);
        if (delays != null) {
            delays.beginSweep(directionsOrGradient, registers);
        }
    }

    private void visitAll(StopVisitor visitor) {
        for (int stop = 0; stop < context.grid().size(); stop++) {
            visitor.visit(stop, integrator.front().state());
        }
    }

    /** Sees nothing of a run that is repeated, and corrects it as its first visitor did. */
    private record Replay(StopVisitor first) implements StopVisitor {
        @Override
        public void visit(int stop, double[] state) {
            // The first visitor has seen it.
        }

        @Override
        public @Nullable Transition correction(int stop) {
            return first.correction(stop);
        }
    }

    /** Makes the log hold a segment, by running it again if need be. */
    private void load(int segment) {
        if (segment == segmentInLog) {
            return;
        }
        // What is counted must not depend on the memory.
        StepTally counted = new StepTally();
        counted.takeOver(context.work());
        log.clear();
        if (segment == 0) {
            integrator.start(replay);
        } else {
            checkpoints.get(segment - 1).run();
        }
        while (!log.isFull() && !integrator.isFinished()) {
            integrator.advance(replay);
        }
        segmentInLog = segment;
        context.work().clear();
        context.work().takeOver(counted);
    }
}
