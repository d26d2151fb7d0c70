package org.costate.solvers.internal.global;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Fit;
import org.costate.solvers.internal.search.ProblemSize;

/**
 * The multistart for more unknowns than its starts could fill the ranges of. Each start is only scouted. The best ends are
 * disturbed and crossed, as in scatter search, and scouted again; a restart that does better replaces the end it came from.
 * The solver finishes the best one alone. The constants were chosen on the published problems that {@code OptimumTable} times.
 */
public final class Exploration {
    private static final int FEWEST_UNKNOWNS = 6;
    /** A round learns nothing from its own descents, but threads idle at its end. Later ones grow, for many cores. */
    private static final int LEAST_ROUND = 18;

    private static final int ROUND_GROWTH = 8;
    private static final int RESTARTS_FOR_A_START = 2;
    /** So many of the best ends, all of different cost, are restarted from. */
    private static final int ELITE = 12;
    /** So many restarts in vain halve an end's chance of another. */
    private static final double TIRING = 10;
    /** The search ends when so many descents for each start, or the most, have not bettered the best. */
    private static final int PATIENCE = 5;

    private static final int MOST_PATIENCE = 400;
    /** A target says that there is more to find. */
    private static final int PATIENCE_WITH_TARGET = 30;
    /** An end that has been the best for so many descents is finished at once, so that a time limit finds it done. */
    private static final int FINISHED_AFTER = 150;

    /** Half of the starts may well agree on a plateau, where the model does nothing. */
    private static final double AGREEMENT = 0.75;

    private final Formulation problem;
    private final Descents descents;
    private final ScoutStarts scouts;
    private final SplittableRandom random;
    /** The restarts that have been made from each end. */
    private final Map<End, Integer> tried = new HashMap<>();

    private final List<End> elite = new ArrayList<>();
    /** The cost at which the solver last left the best end, converged or not. */
    private double finished = Double.NaN;

    private double record = Double.POSITIVE_INFINITY;
    private int madeAtRecord;

    /** The best fit so far of the start with a number. */
    private record End(int number, Fit fit) {
        double cost() {
            return fit.cost();
        }

        double[] point() {
            return fit.problem().start();
        }
    }

    public Exploration(Formulation problem, Descents descents, ScoutStarts scouts, SplittableRandom random) {
        this.problem = problem;
        this.descents = descents;
        this.scouts = scouts;
        this.random = random;
    }

    /** Tells whether a problem has so many unknowns, apart from knots and inner ones, and a Jacobian that scouts can afford. */
    public static boolean suits(Formulation problem) {
        long outer = IntStream.range(0, problem.unknowns().size())
                .filter(j -> !problem.isKnot(j)
                        && !problem.source().innerParameters().containsKey(problem.freePositions()[j]))
                .count();
        return outer >= FEWEST_UNKNOWNS && problem.source().hasAdjoint() && ProblemSize.allowsJacobian(problem);
    }

    /**
     * Searches from some positions.
     *
     * @param firstIsOwn whether the first is the problem's own start, from which the solver itself descends
     */
    public void search(List<double[]> positions, boolean firstIsOwn, boolean hasTarget) {
        long patience = hasTarget
                ? (long) PATIENCE_WITH_TARGET * positions.size()
                : Math.min(MOST_PATIENCE, PATIENCE * positions.size());
        int drawn = 0;
        boolean restarting = false;
        while (!descents.isOver() && (drawn < positions.size() || (restarting && stale() < patience))) {
            int size = Math.max(LEAST_ROUND, descents.made() / ROUND_GROWTH);
            int end = Math.min(positions.size(), drawn + (restarting ? size / (1 + RESTARTS_FOR_A_START) : size));
            if (end == drawn) {
                size = (int) Math.min(size, patience - stale());
            }
            List<Start> round = new ArrayList<>();
            for (; drawn < end; drawn++) {
                round.add(
                        drawn == 0 && firstIsOwn
                                ? new Start(0, problem.start(), null)
                                : scouts.start(drawn, positions.get(drawn), record));
            }
            while (restarting && round.size() < size) {
                round.add(restart());
            }
            descents.make(round);
            rank();
            restarting = !elite.isEmpty() && (hasTarget || !mostAgree());
            if (stale() >= FINISHED_AFTER) {
                finishBest();
            }
        }
        finishBest();
    }

    private int stale() {
        return descents.made() - madeAtRecord;
    }

    /** Where most starts end at the best optimum by themselves, restarts would be wasted. */
    private boolean mostAgree() {
        int atBest = descents.starts().startsAtBest();
        return atBest > 1 && atBest >= AGREEMENT * descents.fits().size();
    }

    private void rank() {
        List<End> ends = new ArrayList<>();
        descents.fits().forEach((number, fit) -> ends.add(new End(number, fit)));
        ends.sort(Comparator.comparingDouble(End::cost));
        elite.clear();
        for (End end : ends) {
            if (elite.isEmpty()
                    || (elite.size() < ELITE
                            && isClearlyBelow(elite.get(elite.size() - 1).cost(), end.cost()))) {
                elite.add(end);
            }
        }
        if (!elite.isEmpty()) {
            madeAtRecord = isClearlyBelow(elite.get(0).cost(), record) ? descents.made() : madeAtRecord;
            record = elite.get(0).cost();
        }
    }

    /** Scouts give up on what gains a small share of the way to the best, so their ends in one basin differ by about that. */
    private boolean isClearlyBelow(double cost, double other) {
        return other - cost > Math.max(Starts.ROUGHLY_SAME * problem.variance(cost), 0.01 * (cost - record));
    }

    private Start restart() {
        double[] sums = new double[elite.size()];
        double sum = 0;
        for (int rank = 0; rank < sums.length; rank++) {
            sum += 1 / ((rank + 1) * (TIRING + tried.getOrDefault(elite.get(rank), 0)));
            sums[rank] = sum;
        }
        int rank = Math.abs(Arrays.binarySearch(sums, random.nextDouble(sum)) + 1);
        End parent = elite.get(rank);
        tried.merge(parent, 1, Integer::sum);
        End mate = elite.get((rank + 1 + random.nextInt(Math.max(1, elite.size() - 1))) % elite.size());
        return scouts.restart(parent.number(), parent.point(), mate.point(), record);
    }

    private void finishBest() {
        if (!descents.isOver()
                && !elite.isEmpty()
                && elite.get(0).cost() != finished
                && !descents.starts().best().converged()) {
            descents.finish(elite.get(0).number());
            rank();
            finished = record;
        }
    }
}
