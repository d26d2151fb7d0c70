package org.costate.interval.internal.minimum;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.ModelFailureException;
import org.costate.core.Problem;
import org.costate.core.internal.text.Numbers;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.interval.Box;
import org.costate.interval.Certificate;
import org.costate.interval.Integration;
import org.costate.interval.Interval;
import org.costate.interval.Outcome;
import org.costate.interval.Paving;
import org.costate.interval.internal.search.BoxAxes;
import org.costate.interval.internal.search.Rounds;
import org.costate.interval.internal.search.Scales;
import org.costate.interval.internal.search.SearchBudget;
import org.costate.solvers.Control;
import org.costate.solvers.LevenbergMarquardt;
import org.jspecify.annotations.Nullable;

/**
 * Branch and bound on a fit's cost. Local fits propose points, whose enclosed costs give a ceiling. The boxes with the
 * lowest bounds are examined first, in rounds that learn from earlier rounds only, so it does not matter where or in
 * which order those of a round are.
 */
public final class Minimization {
    public static final double USUAL_GAP = 0.01;

    /** A round takes this many boxes, or this share of those that wait if that is more. */
    private static final int SMALLEST_ROUND = 16;

    private static final int SHARE_OF_WAITING = 8;

    /** No gap can be narrower than the enclosure of one point's cost, so this many times that will do. */
    private static final double ROUNDINGS = 8;

    /** A point is tried if it promises to lower the ceiling by this share of the gap. */
    private static final double WORTH_A_FIT = 0.01;

    /** This keeps the gap as asked when its ends are rounded outward for printing. */
    private static final double SAFETY = 0.999;

    private static final int MOST_ITERATIONS = 100;

    /** For so many rounds a point with wide bounds is let be, since a better fit may yet rule it out. */
    private static final int PATIENT_ROUNDS = 32;

    /** Once the gap is closed, so many more boxes are tested, or this share of those so far if that is more. */
    private static final int FEWEST_EXTRA_TESTS = 64;

    private static final int SHARE_OF_EXTRA_TESTS = 8;

    private final CostFormulas formulas;
    private final Problem problem;
    private final BoxAxes sides;
    private final Scales scales;
    private final double gap;

    /** A box, a lower bound on the cost in it, and a number that orders boxes with equal bounds. */
    private record Part(Interval[] box, double least, long number) {}

    /** Checks a problem, and prepares its search down to a gap, which is a share of the least cost. */
    public Minimization(Model model, Dataset data, double gap, Integration integration) {
        this.formulas = new CostFormulas(model, data, integration);
        this.problem = Problem.of(model, data);
        this.sides = formulas.plan.constraints().sides();
        this.scales = new Scales(sides.ranges());
        this.gap = gap;
    }

    public static double requireGap(double share) {
        if (!(share > 0 && share < 1)) {
            throw new InputException(
                    "the gap is " + share + "; give a share of the cost between 0 and 1, such as 0.01");
        }
        return share;
    }

    public CostProbe newProbe(SearchBudget budget) {
        return new CostProbe(formulas, budget::shouldStop);
    }

    public Certificate run(SearchBudget budget, Rounds<CostProbe.Task, CostProbe.Finding> rounds) {
        return new Run(budget, rounds).search();
    }

    private final class Run {
        private final SearchBudget budget;
        private final Rounds<CostProbe.Task, CostProbe.Finding> rounds;
        private final CostProbe probe;
        private final Queue<Part> waiting =
                new PriorityQueue<>(Comparator.comparingDouble(Part::least).thenComparingLong(Part::number));
        private final List<Part> uncuttable = new ArrayList<>();
        private Interval bestCost = Interval.ENTIRE;
        private Map<String, Double> best = Map.of();
        private boolean narrowing;
        private long made;
        private long tested;

        Run(SearchBudget budget, Rounds<CostProbe.Task, CostProbe.Finding> rounds) {
            this.budget = budget;
            this.rounds = rounds;
            this.probe = newProbe(budget);
        }

        Certificate search() {
            waiting.add(new Part(sides.ranges(), Double.NEGATIVE_INFINITY, made++));
            fitFrom(sides.names().stream()
                    .mapToDouble(name -> problem.start()[problem.indexOf(name)])
                    .toArray());
            for (int round = 1; isOpen(waiting.peek()); round++) {
                int size = Math.max(SMALLEST_ROUND, waiting.size() / SHARE_OF_WAITING);
                if (budget.shouldStop()) {
                    return result(budget.reason());
                }
                if (waiting.size() + uncuttable.size() + Math.min(size, waiting.size()) > budget.mostBoxes()) {
                    return result("the limit of " + budget.mostBoxes() + " boxes was reached");
                }
                List<Part> parts = new ArrayList<>();
                while (parts.size() < size && isOpen(waiting.peek())) {
                    parts.add(waiting.remove());
                }
                // A model with switches may never promise a point, so now and then the lowest box is simply tried.
                if (Integer.bitCount(round) == 1) {
                    double[] middle = scales.middle(parts.get(0).box);
                    fitFrom(middle);
                    if (round >= PATIENT_ROUNDS && blocksTheGap(middle)) {
                        waiting.addAll(parts);
                        return result("even at the one point " + sides.named(sides.speck(middle))
                                + " the cost cannot be enclosed closely enough");
                    }
                }
                examine(parts);
                budget.report(() -> tested + " boxes tested; the least cost lies in "
                        + cost(kept()).format(4));
            }
            narrowMinimizers();
            return result(uncuttable.stream().anyMatch(this::isOpen) ? "some boxes are too small to cut" : "");
        }

        /** No box around a point can have a better bound than the point itself. */
        private boolean blocksTheGap(double[] point) {
            Interval[] speck = sides.speck(point);
            return isOpen(new Part(
                            speck,
                            probe.apply(new CostProbe.Task(speck, bestCost.upper()))
                                    .least(),
                            0))
                    && !budget.shouldStop();
        }

        /** The gap may close while the boxes are still wide, so a little more work goes into cutting them. */
        private void narrowMinimizers() {
            long last = tested + Math.max(FEWEST_EXTRA_TESTS, tested / SHARE_OF_EXTRA_TESTS);
            narrowing = true;
            while (!budget.shouldStop()) {
                waiting.removeIf(part -> part.least > bestCost.upper());
                List<Part> parts = waiting.stream()
                        .sorted(Comparator.comparingLong(Part::number))
                        .toList();
                if (parts.isEmpty()
                        || tested + parts.size() > last
                        || 2 * parts.size() + uncuttable.size() > budget.mostBoxes()) {
                    return;
                }
                waiting.clear();
                examine(parts);
            }
        }

        private boolean isOpen(@Nullable Part part) {
            return part != null && !(part.least >= bestCost.upper() - tolerance());
        }

        private double tolerance() {
            return bestCost.isBounded()
                    ? Math.max(SAFETY * gap * Math.abs(bestCost.upper()), ROUNDINGS * bestCost.width())
                    : 0;
        }

        private void examine(List<Part> parts) {
            List<Optional<CostProbe.Finding>> findings = rounds.apply(parts.stream()
                    .map(part -> new CostProbe.Task(part.box, bestCost.upper()))
                    .toList());
            findings.stream()
                    .flatMap(Optional::stream)
                    .min(Comparator.comparingDouble(CostProbe.Finding::promise))
                    .filter(finding -> finding.promise() < bestCost.upper() - WORTH_A_FIT * tolerance())
                    .ifPresent(finding -> fitFrom(finding.promising()));
            for (int index = 0; index < parts.size(); index++) {
                Part part = parts.get(index);
                findings.get(index).ifPresentOrElse(finding -> keep(part, finding), () -> waiting.add(part));
            }
        }

        private void keep(Part parent, CostProbe.Finding finding) {
            tested++;
            if (finding.kept().length == 0) {
                return;
            }
            Part part = new Part(finding.kept(), Math.max(parent.least, finding.least()), made++);
            if (finding.axis() < 0) {
                uncuttable.add(part);
            } else if (narrowing || isOpen(part)) {
                scales.halves(part.box, finding.axis())
                        .forEach(half -> waiting.add(new Part(half, part.least, made++)));
            } else {
                waiting.add(part);
            }
        }

        /** Tries a point, and the end of a local fit from it. */
        private void fitFrom(double[] start) {
            Interval[] speck = sides.speck(start);
            offer(speck);
            try {
                Problem local = Formulation.behind(problem.withStarts(sides.named(speck)))
                        .asCandidate();
                Control control = Control.defaults()
                        .withThreads(1)
                        .withIterationLimit(MOST_ITERATIONS)
                        .withCancellation(budget::shouldStop);
                Map<String, Double> end =
                        new LevenbergMarquardt().solve(local, control).values();
                offer(sides.speck(sides.names().stream()
                        .mapToDouble(name -> end.getOrDefault(name, Double.NaN))
                        .toArray()));
            } catch (ModelFailureException | InputException noFit) {
                // The model fails at this start, or rounding put it outside a bound. The search needs no fit to go on.
            }
        }

        private void offer(Interval[] speck) {
            Interval cost = probe.cost(speck);
            if (cost.upper() < bestCost.upper()) {
                bestCost = cost;
                best = sides.named(speck);
            }
        }

        private List<Part> kept() {
            return Stream.concat(waiting.stream(), uncuttable.stream())
                    .filter(part -> part.least <= bestCost.upper())
                    .sorted(Comparator.comparingLong(Part::number))
                    .toList();
        }

        private Interval cost(List<Part> kept) {
            return kept.isEmpty()
                    ? Interval.EMPTY
                    : Interval.of(kept.stream().mapToDouble(Part::least).min().orElseThrow(), bestCost.upper());
        }

        private Certificate result(String stopped) {
            List<Part> kept = kept();
            Interval cost = cost(kept);
            Paving minimizers = new Paving(
                    sides.names(),
                    List.of(),
                    kept.stream()
                            .map(part -> new Box(sides.names(), List.of(part.box)))
                            .toList());
            if (kept.isEmpty()) {
                return new Certificate(
                        Outcome.INCONSISTENT,
                        "the cost is defined nowhere in the ranges",
                        cost,
                        best,
                        minimizers,
                        tested);
            }
            if (!stopped.isEmpty()) {
                return new Certificate(
                        Outcome.STOPPED,
                        "the search stopped because " + stopped + "; the bounds still hold" + difficulty(kept),
                        cost,
                        best,
                        minimizers,
                        tested);
            }
            String message = cost.width() <= gap * Math.abs(cost.upper())
                    ? "no point of the ranges costs " + Numbers.rounded(100 * gap, 3) + "% less than the best one"
                    : "no point of the ranges costs less than the best one by more than the error of enclosing its cost";
            return new Certificate(Outcome.COMPLETE, message, cost, best, minimizers, tested);
        }

        /** Tries the lowest box again, lest a model that cannot be integrated there pass for a slow search. */
        private String difficulty(List<Part> kept) {
            Part lowest = Collections.min(kept, Comparator.comparingDouble(Part::least));
            return budget.shouldStop()
                    ? ""
                    : probe.difficulty(sides.speck(scales.middle(lowest.box)))
                            .map(cause -> ". On some boxes " + cause)
                            .orElse("");
        }
    }
}
