package org.costate.solvers.internal.global;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Names;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.Optimum;
import org.costate.solvers.Solver;
import org.costate.solvers.internal.search.SolverRun;
import org.costate.solvers.internal.search.StoppedException;
import org.costate.solvers.internal.search.Words;

/** Local fits from many starts, on all threads, grouped by the cost at which they end. */
public final class Starts {
    /** Costs this many variances apart are those of one optimum: the points differ by a tenth of a standard error. */
    public static final double SAME = 5e-3;

    /** A rival whose cost is within this many variances would lie inside a 95% interval. */
    private static final double RIVAL = 1.92;

    private final Formulation problem;
    private final SolverRun run;
    private final double target;

    /** The starts that count: all, or those up to the first that met the target. */
    private final AtomicInteger count;

    private final int finished;
    private final Map<Integer, ModelFailureException> failures = new ConcurrentHashMap<>();
    private final List<List<Fit>> groups = new ArrayList<>();

    /** Solves from each point. Those at which the model fails are left out, and so are those that a stop cuts short. */
    public Starts(Formulation problem, List<double[]> points, Solver solver, SolverRun run) {
        this(problem, points, solver, run, Double.NEGATIVE_INFINITY);
    }

    /** Does the same, but leaves out the points after the first whose fit costs no more than a target. */
    public Starts(Formulation problem, List<double[]> points, Solver solver, SolverRun run, double target) {
        this.problem = problem;
        this.run = run;
        this.target = target;
        this.count = new AtomicInteger(points.size());
        Solver each = solver instanceof Scattering many ? many.ahead(problem, points, run.inner()) : solver;
        List<Fit> fits = solveAll(points, each);
        fits.forEach(run::absorb);
        fits.removeIf(fit -> fit.status().isInterrupted());
        fits.sort(Comparator.comparingDouble(Fit::cost));
        for (Fit fit : fits) {
            if (groups.isEmpty() || !isSame(groups.get(groups.size() - 1).get(0), fit)) {
                groups.add(new ArrayList<>());
            }
            groups.get(groups.size() - 1).add(fit);
        }
        failures.keySet().removeIf(i -> i >= count());
        finished = fits.size() + failures.size();
    }

    private List<Fit> solveAll(List<double[]> points, Solver solver) {
        Map<Integer, Fit> fits = new ConcurrentHashMap<>();
        IntConsumer start = i -> {
            try {
                if (i < count() && (fits.isEmpty() || !run.isStopped())) {
                    Control inner = run.inner()
                            .withThreads(1)
                            .withSeed(run.control().seed() + i)
                            .withCancellation(() -> i >= count() || run.isStopped());
                    Fit fit = solver.solve(problem.startingAt(points.get(i)).asSingleStart(), inner);
                    fits.put(i, fit);
                    if (fit.cost() <= target && !fit.status().isInterrupted()) {
                        count.accumulateAndGet(i + 1, Math::min);
                    }
                }
            } catch (ModelFailureException failure) {
                failures.put(i, failure);
            }
        };
        try {
            // The wait is shorter than that for the whole search, which leaves time to gather the finished starts.
            run.await(problem, SolverRun.OVERTIME.dividedBy(2), () -> {
                run.forEach(points.size(), start);
                return fits;
            });
        } catch (StoppedException leftBehind) {
            return new ArrayList<>(new TreeMap<>(fits).headMap(count()).values());
        }
        if (fits.isEmpty()) {
            throw failedEverywhere(count(), Objects.requireNonNull(failures.get(0)));
        }
        return new ArrayList<>(new TreeMap<>(fits).headMap(count()).values());
    }

    public int count() {
        return count.get();
    }

    public boolean reachedTarget() {
        return !groups.isEmpty() && groups.get(0).get(0).cost() <= target;
    }

    /** Ends the search if it was stopped before all starts had finished. */
    public void requireAll() {
        if (finished < count() && !reachedTarget()) {
            run.cameTo(finished + " of " + count() + " starts finished");
            throw new StoppedException();
        }
    }

    /** Returns the method that the starts ran; empty if none finished. */
    public String method() {
        return groups.isEmpty() ? "" : best().method();
    }

    static ModelFailureException failedEverywhere(int count, ModelFailureException first) {
        return new ModelFailureException(
                "the model fails at all " + count + " points tried; at the first, " + first.getMessage());
    }

    /** Exact fits end at costs that are all rounding and far apart in ratio, so equal points count too. */
    private boolean isSame(Fit leader, Fit other) {
        return other.cost() - leader.cost() <= SAME * problem.variance(leader.cost())
                || differing(leader, other, 1e-6).isEmpty();
    }

    private List<String> differing(Fit one, Fit other, double share) {
        double[] left = one.problem().start();
        double[] right = other.problem().start();
        return IntStream.range(0, left.length)
                .filter(j -> Math.abs(left[j] - right[j]) > share * Math.max(Math.abs(left[j]), Math.abs(right[j])))
                .mapToObj(j -> problem.unknowns().get(j).name())
                .toList();
    }

    private Fit leader(List<Fit> group) {
        return group.stream()
                .filter(fit ->
                        fit.converged() && (fit.cost() <= target || group.get(0).cost() > target))
                .findFirst()
                .orElse(group.get(0));
    }

    public Fit best() {
        return leader(groups.get(0));
    }

    /** Tells whether the best start ended lower than a cost, by more than two fits of one optimum differ. */
    boolean isBelow(double cost) {
        return cost - best().cost() > SAME * problem.variance(cost);
    }

    public int startsAtBest() {
        return groups.get(0).size();
    }

    public int failures() {
        return failures.size();
    }

    public List<Optimum> optima() {
        return groups.stream()
                .map(group -> new Optimum(
                        leader(group).cost(),
                        group.size(),
                        leader(group).converged(),
                        leader(group).values()))
                .toList();
    }

    /** Warns of an optimum elsewhere that the data cannot tell from the best, which no standard error would show. */
    public void warnOfRivals() {
        Fit best = best();
        double limit = best.cost() + RIVAL * problem.variance(best.cost());
        for (Fit rival : groups.stream().flatMap(List::stream).toList()) {
            List<String> apart = rival.converged() && rival.cost() <= limit ? differing(best, rival, 0.01) : List.of();
            // What is undetermined anyway has its own warning, and its errors are NaN.
            apart = apart.stream()
                    .filter(name -> Math.abs(rival.problem().start()[problem.indexOf(name)]
                                    - best.estimate(name).value())
                            > 2 * best.estimate(name).standardError())
                    .toList();
            if (!apart.isEmpty()) {
                run.warn(
                        "several-optima",
                        "another optimum, with other values of " + Names.list(apart)
                                + ", fits about as well (cost " + Words.brief(rival.cost()) + " against "
                                + Words.brief(best.cost())
                                + "), and the intervals do not cover it; choose between them with bounds, or measure more");
                return;
            }
        }
    }
}
