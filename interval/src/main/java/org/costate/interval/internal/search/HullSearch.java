package org.costate.interval.internal.search;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.interval.Box;
import org.costate.interval.Integration;
import org.costate.interval.Interval;
import org.costate.interval.Precision;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.taylor.TaylorModel;

/**
 * The search for the smallest box around the solutions. Points that cannot be ruled out span a box from within, and only
 * boxes that stick out of it by more than the precision are examined and cut. Uncertain constants are sides like the
 * unknowns. Boxes are examined in rounds, and learn from earlier rounds only, so it does not matter where or in which
 * order those of a round are.
 */
final class HullSearch {
    static final Precision USUAL_PRECISION = Precision.percent(2);

    /** A round takes this many boxes, or this share of their generation if that is more. */
    private static final int SMALLEST_ROUND = 16;

    private static final int ROUNDS_A_GENERATION = 8;

    /** A box is cut for a report's sake only while it is this many tolerances wide, and for any only down to this. */
    private static final double FINEST_FOR_REPORTS = 2;

    private static final double FINEST = 1.0 / 64;

    /** Of so many boxes, the first may be tried at its middle. */
    private static final int GUESS_EVERY = 8;

    private final Constraints constraints;
    private final Predictor.Plan plan;
    private final Predictor.Plan reportPlan;
    private final Precision precision;
    private final Scales scales;
    private final int unknowns;
    private final int sides;

    /** A box that is not ruled out, by its extent. One that has no side to cut is not examined again. */
    private record Piece(Interval[] extent, int depth, boolean inner, boolean exhausted) {}

    /**
     * What a search found.
     *
     * @param reports the bounds on each report
     * @param witness a point that is proved to agree, or none
     * @param tight whether each face is within the precision of such a point
     */
    record Result(BisectionResult boxes, Box reports, Map<String, Double> witness, boolean tight) {}

    HullSearch(Constraints problem, Precision precision, Integration integration) {
        this.constraints = problem.withAllSides();
        this.plan = Predictor.Plan.of(constraints, integration);
        this.reportPlan = Reports.plan(constraints);
        this.precision = precision;
        this.scales = new Scales(constraints.sides().ranges());
        this.unknowns = problem.sides().names().size();
        this.sides = constraints.sides().names().size();
    }

    HullProbe newProbe(SearchBudget budget) {
        return new HullProbe(plan, reportPlan, budget::shouldStop);
    }

    Result search(SearchBudget budget, Rounds<HullProbe.Task, HullProbe.Finding> rounds) {
        Run run = new Run(budget, rounds, List.<Interval[]>of(Valuation.NONE));
        run.until(() -> false);
        return run.result();
    }

    /** Looks in some boxes of unknowns for one point that agrees, and gives up after about so many tests. */
    Map<String, Double> witness(List<Interval[]> boxes, int tests, SearchBudget budget) {
        Run run = new Run(budget, budget.rounds(() -> newProbe(budget)), boxes);
        run.until(() -> run.tested >= tests || !run.witness.isEmpty());
        return run.witness;
    }

    private final class Run {
        private final SearchBudget budget;
        private final Rounds<HullProbe.Task, HullProbe.Finding> rounds;
        private final Reports reports = new Reports(reportPlan);
        private final List<Piece> closed = new ArrayList<>();
        private final SortedMap<Integer, Long> ruledOut = new TreeMap<>();
        private List<Piece> open = new ArrayList<>();
        private Interval[] reached;
        private Interval[] proved;
        private Interval[] goal;
        private Map<String, Double> witness = Map.of();
        private long tested;
        private String stopped = "";

        /** Begins with some boxes; the sides that they lack have their whole ranges. */
        Run(SearchBudget budget, Rounds<HullProbe.Task, HullProbe.Finding> rounds, List<Interval[]> boxes) {
            this.budget = budget;
            this.rounds = rounds;
            for (Interval[] given : boxes) {
                Interval[] box = constraints.sides().ranges();
                System.arraycopy(given, 0, box, 0, given.length);
                open.add(new Piece(
                        Stream.concat(Stream.of(box), Stream.of(reports.ranges(box)))
                                .toArray(Interval[]::new),
                        0,
                        false,
                        false));
            }
            reached = Collections.nCopies(sides + reports.names().size(), Interval.EMPTY)
                    .toArray(Interval[]::new);
            proved = reached;
            goal = reached;
        }

        /** Goes generation by generation. In each, the boxes that stick out furthest come first. */
        void until(BooleanSupplier enough) {
            while (!open.isEmpty() && stopped.isEmpty() && !enough.getAsBoolean()) {
                open.sort(Comparator.comparingDouble(piece -> -protrusion(piece, 0, unknowns)));
                Deque<Piece> waiting = new ArrayDeque<>(open);
                int size = Math.max(SMALLEST_ROUND, open.size() / ROUNDS_A_GENERATION);
                open = new ArrayList<>();
                while (!waiting.isEmpty() && !enough.getAsBoolean() && mayGoOn(waiting.size(), size)) {
                    List<Piece> round = new ArrayList<>();
                    while (!waiting.isEmpty() && round.size() < size) {
                        Piece piece = waiting.remove();
                        (isSettled(piece) ? closed : round).add(piece);
                    }
                    examine(round);
                    budget.report(() -> tested + " boxes tested, " + (waiting.size() + open.size()) + " to go");
                }
                open.addAll(waiting);
            }
        }

        private boolean mayGoOn(int waiting, int round) {
            if (budget.shouldStop()) {
                stopped = budget.reason();
            } else if (closed.size() + open.size() + waiting + Math.min(waiting, round) > budget.mostBoxes()) {
                stopped = "the limit of " + budget.mostBoxes() + " boxes was reached";
            }
            return stopped.isEmpty();
        }

        private void examine(List<Piece> round) {
            List<Optional<HullProbe.Finding>> findings = rounds.apply(IntStream.range(0, round.size())
                    .mapToObj(index -> new HullProbe.Task(
                            Arrays.copyOf(round.get(index).extent, sides), reached, goal, index % GUESS_EVERY == 0))
                    .toList());
            if (budget.shouldStop()) {
                // An integration that was cut short makes its point look like one that cannot be ruled out.
                stopped = budget.reason();
            }
            findings.stream()
                    .flatMap(Optional::stream)
                    .flatMap(finding -> finding.points().stream())
                    .forEach(this::note);
            for (int index = 0; index < round.size(); index++) {
                Piece piece = round.get(index);
                HullProbe.Finding finding = findings.get(index).orElse(null);
                if (finding == null) {
                    open.add(piece);
                } else if (finding.extent().length == 0) {
                    tested++;
                    ruledOut.merge(finding.culprit(), BisectionResult.share(piece.depth), Long::sum);
                } else {
                    tested++;
                    keep(piece, finding);
                }
            }
        }

        private void note(HullProbe.Point point) {
            reached = Boxes.hull(reached, point.extent());
            if (point.proved()) {
                proved = Boxes.hull(proved, point.extent());
                witness = witness.isEmpty() ? constraints.sides().named(Arrays.copyOf(point.extent(), sides)) : witness;
            }
            goal = widened(reached);
        }

        private Interval[] widened(Interval[] hull) {
            Interval[] wider = new Interval[hull.length];
            Arrays.setAll(
                    wider,
                    side -> side >= unknowns && side < sides && !hull[side].isEmpty()
                            ? Interval.ENTIRE
                            : hull[side].add(TaylorModel.ball(0, tolerance(hull, side))));
            return wider;
        }

        /** A width is in the units of the unknowns, so with one the others keep the usual share. */
        private double tolerance(Interval[] hull, int side) {
            return (side < unknowns || Resolution.isShare(precision) ? precision : USUAL_PRECISION)
                    .widthFor(hull[side]);
        }

        private void keep(Piece parent, HullProbe.Finding finding) {
            Interval[] extent = finding.extent().clone();
            Arrays.setAll(extent, side -> extent[side].intersect(parent.extent[side]));
            Piece piece = new Piece(extent, parent.depth, finding.inner(), finding.axis() < 0);
            if (isSettled(piece)) {
                closed.add(piece);
            } else {
                scales.halves(extent, finding.axis())
                        .forEach(half -> open.add(new Piece(half, piece.depth + 1, piece.inner, false)));
            }
        }

        private boolean isSettled(Piece piece) {
            if (piece.exhausted || isNarrower(piece, FINEST)) {
                return true;
            }
            return protrusion(piece, 0, unknowns) == 0
                    && (protrusion(piece, sides, goal.length) == 0 || isNarrower(piece, FINEST_FOR_REPORTS));
        }

        /** A report without bounds, or one that no point has defined, would never settle, and so does not count. */
        private double protrusion(Piece piece, int from, int to) {
            double furthest = 0;
            for (int face = 2 * from; face < 2 * to; face++) {
                if (face < 2 * sides || (piece.extent[face / 2].isBounded() && goal[face / 2].isBounded())) {
                    furthest = Math.max(furthest, HullProbe.protrusion(piece.extent, goal, face));
                }
            }
            return furthest;
        }

        private boolean isNarrower(Piece piece, double tolerances) {
            return IntStream.range(0, sides)
                    .allMatch(side -> piece.extent[side].width() <= tolerances * tolerance(reached, side));
        }

        Result result() {
            List<Piece> pieces = Stream.concat(closed.stream(), open.stream())
                    .sorted(Comparator.comparingDouble(piece -> piece.extent[0].lower()))
                    .toList();
            Interval[] hull =
                    pieces.stream().map(Piece::extent).reduce(Boxes::hull).orElse(reached);
            Interval[] allowed = widened(proved);
            List<BisectionResult.Leaf> leaves = pieces.stream()
                    .map(piece -> {
                        // Contraction leaves gaps, and boxes that are within the precision of each other belong
                        // together.
                        Interval[] cell = new Interval[unknowns];
                        Arrays.setAll(
                                cell, side -> piece.extent[side].add(TaylorModel.ball(0, tolerance(hull, side) / 2)));
                        return new BisectionResult.Leaf(
                                cell, Arrays.copyOf(piece.extent, unknowns), piece.inner && sides == unknowns);
                    })
                    .toList();
            return new Result(
                    new BisectionResult(leaves, tested, ruledOut, stopped),
                    new Box(reports.names(), List.of(hull).subList(sides, hull.length)),
                    witness,
                    IntStream.range(0, unknowns).allMatch(side -> allowed[side].contains(hull[side])));
        }
    }
}
