package org.costate.solvers.internal.search;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import org.costate.core.Warning;
import org.costate.core.internal.text.Setting;
import org.costate.solvers.Control;
import org.costate.solvers.Effort;
import org.costate.solvers.Fit;
import org.costate.solvers.Optimum;
import org.costate.solvers.Progress;
import org.costate.solvers.Status;
import org.jspecify.annotations.Nullable;

/** The record of one call of a solver, shared by its threads: best point, history, effort, and whether to stop. */
public final class SolverRun {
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
    private int historyLength;
    private int told;
    private double lowestTold = Double.POSITIVE_INFINITY;
    private double[] bestPoint = new double[0];
    private volatile double bestCost = Double.POSITIVE_INFINITY;
    private volatile @Nullable Status interruption;
    private volatile boolean roughCosts;

    public SolverRun(Control control) {
        this(control, Thread.currentThread());
    }

    /** Returns a run for the little work that must be done even after an interruption. */
    public static SolverRun unstoppable() {
        return new SolverRun(Control.defaults(), null);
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
        return control.withCancellation(this::isStopped).withListener(progress -> tell(progress.cost()));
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
        if (bestCost < Double.POSITIVE_INFINITY && isStopped()) {
            throw new StoppedException();
        }
    }

    /** Returns the best point of a run that was stopped. */
    public synchronized SearchResult interrupted() {
        Status status = Objects.requireNonNullElse(interruption, Status.CANCELLED);
        String message = status == Status.TIME_LIMIT
                ? "the time ran out; this is the best point so far, from which " + Setting.VALUES + " goes on"
                : "the run was cancelled; this is the best point so far, from which " + Setting.VALUES + " goes on";
        return new SearchResult(status, message, bestPoint.clone(), bestCost);
    }

    /** Notes that some costs offered are rough ones. */
    void noteRoughCosts() {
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
