package org.costate.solvers.internal.search;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.costate.core.Warning;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Control;
import org.costate.solvers.Effort;
import org.costate.solvers.Fit;
import org.costate.solvers.Optimum;
import org.costate.solvers.Progress;
import org.costate.solvers.Status;
import org.jspecify.annotations.Nullable;

/** The record of one call of a solver, shared by its threads: best point, history, effort, and whether to stop. */
public final class SolverRun {
    /** How long past the time limit a search may take to wind up. The promise is a second, for this and all that follows. */
    public static final Duration OVERTIME = Duration.ofMillis(400);

    /** What is always allowed for the run of the model that shows the result, however late the search ended. */
    private static final Duration LEAST_ALLOWANCE = Duration.ofMillis(300);

    private final Control control;
    private final @Nullable Thread caller;
    private final long began = System.nanoTime();
    private final @Nullable Duration timeLimit;
    private final AtomicLong evaluations = new AtomicLong();
    private final AtomicLong jacobians = new AtomicLong();
    private final AtomicLong sweeps = new AtomicLong();
    private final List<Warning> warnings = new ArrayList<>();

    private List<Optimum> optima = List.of();
    private double[] history = new double[16];
    private String method = "";
    private String progress = "";
    private int historyLength;
    private int told;
    private double lowestTold = Double.POSITIVE_INFINITY;
    private double[] bestPoint = new double[0];
    private volatile double bestCost = Double.POSITIVE_INFINITY;
    private volatile @Nullable Status interruption;
    private volatile boolean roughCosts;
    private volatile boolean abandoned;

    public SolverRun(Control control) {
        this(control, Thread.currentThread());
    }

    /** Returns a run for work on a result, which only a condition of its own stops. */
    public static SolverRun until(BooleanSupplier stopped) {
        return new SolverRun(Control.defaults().withCancellation(stopped), null);
    }

    private SolverRun(Control control, @Nullable Thread caller) {
        this.control = control;
        this.caller = caller;
        this.timeLimit = control.timeLimit().orElse(null);
    }

    public Control control() {
        return control;
    }

    /** Returns the control for a fit made as a part of this run: it stops with it, and reports to it. */
    public Control inner() {
        Control inner = control.withCancellation(this::isStopped).withListener(step -> tell(step.cost()));
        return timeLimit == null ? inner : inner.withTimeLimit(timeLeft(timeLimit, Duration.ZERO));
    }

    private Duration timeLeft(Duration limit, Duration least) {
        Duration left = limit.minusNanos(System.nanoTime() - began);
        return left.compareTo(least) > 0 ? left : least;
    }

    /**
     * Does a part of the search, and waits for it no longer than some time past the limit. A start among many is not watched
     * so, since the run that it belongs to is.
     *
     * @throws StoppedException if it was left behind
     */
    public <T> T await(Formulation problem, Duration overtime, Supplier<T> work) {
        if (timeLimit == null || problem.isSingleStart() || problem.source().callsUserCode()) {
            return work.get();
        }
        Optional<T> result =
                Allowance.of(timeLeft(timeLimit, Duration.ZERO).plus(overtime)).spend(work);
        abandoned |= result.isEmpty();
        return result.orElseThrow(StoppedException::new);
    }

    /** Returns the time that is left for examining the result. */
    public Allowance remainder(Formulation problem) {
        return timeLimit == null || problem.source().callsUserCode()
                ? Allowance.unlimited()
                : Allowance.of(timeLeft(timeLimit, Duration.ZERO).plus(LEAST_ALLOWANCE));
    }

    /** Runs numbered tasks on the run's threads. */
    public void forEach(int count, IntConsumer task) {
        Workers.forEach(control.threads(), count, task);
    }

    public boolean isStopped() {
        if (interruption == null) {
            if (timeLimit != null && Duration.ofNanos(System.nanoTime() - began).compareTo(timeLimit) >= 0) {
                interruption = Status.TIME_LIMIT;
            } else if (control.isCancelled() || (caller != null && caller.isInterrupted())) {
                interruption = Status.CANCELLED;
            }
        }
        return interruption != null;
    }

    /** Ends the method if the run is to stop, unless there is no point to show yet. */
    public void check() {
        if ((bestCost < Double.POSITIVE_INFINITY || abandoned) && isStopped()) {
            throw new StoppedException();
        }
    }

    /** Returns the best point of a run that was stopped. If the model has not run to its end once, it is the start. */
    public synchronized SearchResult interrupted(Formulation problem) {
        Status status = isStopped() ? Objects.requireNonNull(interruption) : Status.CANCELLED;
        if (bestCost == Double.POSITIVE_INFINITY) {
            return new SearchResult(
                    status,
                    "the run ended before it had any result; these are the starts",
                    problem.start(),
                    Double.NaN);
        }
        String message = status == Status.TIME_LIMIT
                ? "the time ran out; this is the best point so far, from which " + Setting.VALUES + " goes on"
                : "the run was cancelled; this is the best point so far, from which " + Setting.VALUES + " goes on";
        return new SearchResult(status, progress + message, bestPoint.clone(), bestCost);
    }

    /** Notes that some costs offered are rough ones. */
    public void noteRoughCosts() {
        roughCosts = true;
    }

    public boolean hasRoughCosts() {
        return roughCosts;
    }

    public synchronized void offer(double cost, double[] point) {
        if (cost < bestCost) {
            bestPoint = point.clone();
            bestCost = cost;
        }
    }

    void countEvaluation() {
        check();
        evaluations.incrementAndGet();
    }

    void countJacobian() {
        check();
        jacobians.incrementAndGet();
    }

    void countSweep() {
        check();
        sweeps.incrementAndGet();
    }

    /** Opens the history with the cost at the start, unless it is open. */
    public synchronized void begin(double cost) {
        if (historyLength == 0) {
            append(cost);
        }
    }

    /** Records the end of an iteration. */
    public synchronized void iterated(double cost) {
        append(cost);
        tell(cost);
    }

    private synchronized void tell(double cost) {
        lowestTold = Math.min(lowestTold, cost);
        control.listener().accept(new Progress(++told, lowestTold));
    }

    private void append(double cost) {
        if (historyLength == history.length) {
            history = Arrays.copyOf(history, 2 * historyLength);
        }
        history[historyLength] = historyLength == 0 ? cost : Math.min(cost, history[historyLength - 1]);
        historyLength++;
    }

    /** Takes in an inner fit of the same cost: its best point, history and effort. */
    public synchronized void absorb(Fit fit) {
        if (Double.isNaN(fit.cost())) {
            return;
        }
        offer(fit.cost(), fit.problem().start());
        double[] costs = fit.history();
        begin(costs[0]);
        for (int i = 1; i < costs.length; i++) {
            append(costs[i]);
        }
        charge(fit.effort());
    }

    /** Counts the work of an inner fit. */
    public void charge(Effort effort) {
        evaluations.addAndGet(effort.evaluations());
        jacobians.addAndGet(effort.jacobians());
        sweeps.addAndGet(effort.sweeps());
    }

    public synchronized void warn(String code, String message) {
        Warning warning = new Warning(code, message);
        if (!warnings.contains(warning)) {
            warnings.add(warning);
        }
    }

    /** Records what the starts of a multistart found, and by which method. */
    public synchronized void found(List<Optimum> distinct, String by) {
        method = by;
        optima = List.copyOf(distinct);
    }

    /** Records that another method has taken over. */
    public synchronized void goesOnBy(String other) {
        method = other;
    }

    /** Records how far a search had come, for the message if it is stopped. */
    public synchronized void cameTo(String words) {
        progress = words + "; ";
    }

    public synchronized int iterations() {
        return Math.max(0, historyLength - 1);
    }

    /** Tells whether the iterations are used up; the caller's limit replaces the method's own. */
    public boolean isAtLimit(int usualLimit) {
        return iterations() >= control.iterationLimit().orElse(usualLimit);
    }

    /** Returns what the run has to tell beside its outcome. */
    public synchronized SearchLog journal(String usualMethod) {
        begin(bestCost);
        Effort effort = new Effort(evaluations.get(), jacobians.get(), sweeps.get());
        return new SearchLog(
                method.isEmpty() ? usualMethod : method,
                Arrays.copyOf(history, historyLength),
                effort,
                optima,
                List.copyOf(warnings));
    }

    /** How a point was found. */
    public record SearchLog(
            String method, double[] history, Effort effort, List<Optimum> optima, List<Warning> warnings) {}
}
