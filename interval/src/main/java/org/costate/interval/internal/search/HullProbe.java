package org.costate.interval.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.interval.Interval;
import org.costate.interval.internal.flow.Warp;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.taylor.TaylorModel;
import org.jspecify.annotations.Nullable;

/**
 * Examines boxes in the search for a hull, on one thread. Here a box's <i>extent</i> is its sides, followed by the
 * ranges of the reports on the solutions in it.
 */
public final class HullProbe implements Function<HullProbe.Task, HullProbe.Finding> {
    /** Contraction goes on while a round takes this share from some side, but not for ever. */
    private static final double WORTHWHILE = 0.2;

    private static final int MOST_ROUNDS = 6;
    private static final int MOST_POINTS = 2;

    /** A point is tested only if it would move a face by this share of the face's tolerance. */
    private static final double WORTH_A_TEST = 0.1;

    /** A point keeps these shares of a model's radius, and of all its terms beyond the linear, inside each bound. */
    private static final double SHARE_OF_RADIUS = 0.1;

    private static final double SHARE_OF_CURVATURE = 0.005;
    private static final double SHARE_OF_BOUND = 1e-7;

    private final Constraints constraints;
    private final FlowClassifier classifier;
    private final Reports reports;
    private final Scales scales;
    private final boolean inexactInputs;

    /**
     * A box, and what the search knows so far.
     *
     * @param reached the hull of the extents of the points that could not be ruled out
     * @param goal an extent within this needs no more work
     * @param guess whether to try the middle of the box if its models propose no point
     */
    public record Task(Interval[] box, Interval[] reached, Interval[] goal, boolean guess) {}

    /**
     * What became of a box.
     *
     * @param extent of what is left of it; none if it is ruled out, and then there is a culprit
     * @param axis the side to cut, or -1 if none can be
     */
    public record Finding(Interval[] extent, boolean inner, int axis, int culprit, List<Point> points) {}

    /** The extent of a point that could not be ruled out, and whether it is proved to agree. */
    public record Point(Interval[] extent, boolean proved) {}

    HullProbe(Predictor.Plan plan, Predictor.Plan reportPlan, BooleanSupplier stop) {
        this.constraints = plan.constraints();
        this.classifier = new FlowClassifier(Predictor.sharp(plan, stop), null);
        this.reports = new Reports(reportPlan);
        this.scales = new Scales(constraints.sides().ranges());
        this.inexactInputs = ExactInputs.differFrom(constraints.model());
    }

    @Override
    public Finding apply(Task task) {
        FlowClassifier.Trial trial = classifier.integrate(task.box, OpenConstraints.all(constraints));
        BoxClassifier.Verdict<OpenConstraints> verdict = trial.verdict();
        boolean inner = verdict.label() == BoxClassifier.Label.INNER;
        Interval[] box = verdict.label() == BoxClassifier.Label.OUTSIDE ? null : verdict.kept();
        OpenConstraints open = verdict.knowledge();
        if (box != null && !open.models().isEmpty()) {
            box = shave(contract(task.box, box, open), open, task.goal);
        }
        if (box == null) {
            int culprit = verdict.culprit() >= 0 ? verdict.culprit() : open.readings()[open.readings().length - 1];
            return new Finding(Valuation.NONE, false, -1, culprit, List.of());
        }
        List<Reports.Value> values = reports.on(task.box);
        Interval[] extent = extent(box, reportRanges(box, open, values));
        List<Point> points = trial.isComplete() ? seekPoints(task, extent, trial, values) : List.of();
        // Where models are blunt or missing for good, as across a switch, only a plain guess finds a point.
        if (points.isEmpty() && task.guess) {
            points = tryMiddle(task, box);
        }
        // Where all of a box agrees, only the reports can gain from a cut.
        double[] weights = inner
                ? scales.weights(
                        task.box,
                        values.stream()
                                .flatMap(value -> Stream.ofNullable(value.prediction()))
                                .toList(),
                        0,
                        1)
                : verdict.weights();
        return new Finding(extent, inner, scales.heaviest(task.box, box, weights), -1, points);
    }

    /** Goes on contracting a box that has just shrunk, since its models are nearer to linear on what is left. */
    private Interval @Nullable [] contract(Interval[] before, Interval[] after, OpenConstraints open) {
        Interval[] last = before;
        Interval[] box = after;
        OpenConstraints left = open;
        for (int round = 0; round < MOST_ROUNDS && !left.models().isEmpty() && hasShrunk(last, box); round++) {
            BoxClassifier.Verdict<OpenConstraints> verdict =
                    classifier.restrict(box, left).verdict();
            if (verdict.label() == BoxClassifier.Label.OUTSIDE) {
                return null;
            }
            last = box;
            box = verdict.kept();
            left = verdict.knowledge();
        }
        return box;
    }

    private static boolean hasShrunk(Interval[] before, Interval[] after) {
        return IntStream.range(0, before.length)
                .anyMatch(side -> after[side].radius() < (1 - WORTHWHILE) * before[side].radius());
    }

    /** Contracts by itself each slice of a box that sticks out of the goal, and cuts off what that rules out. */
    private Interval @Nullable [] shave(Interval @Nullable [] whole, OpenConstraints open, Interval[] goal) {
        if (whole == null) {
            return null;
        }
        Interval[] box = whole.clone();
        for (int face = 0; face < 2 * box.length; face++) {
            int side = face / 2;
            double edge = face % 2 == 0 ? goal[side].lower() : goal[side].upper();
            if (box[side].lower() < edge && edge < box[side].upper()) {
                List<Interval[]> halves = Scales.halves(box, side, edge);
                Interval[] slice = contract(box, halves.get(face % 2), open);
                box[side] = halves.get(1 - face % 2)[side].hull(slice == null ? Interval.EMPTY : slice[side]);
            }
        }
        return box;
    }

    /** Bounds the reports on the solutions in a box, given their models on the domain that holds it. */
    private Interval[] reportRanges(Interval[] box, OpenConstraints open, List<Reports.Value> values) {
        Interval[] ranges = reports.ranges(box);
        if (ranges.length > 0 && !open.models().isEmpty()) {
            Relaxation relaxation = classifier.restrict(box, open).relaxation;
            for (int index = 0; index < ranges.length; index++) {
                Prediction prediction = values.get(index).prediction();
                if (prediction != null) {
                    ranges[index] = ranges[index].intersect(relaxation.bound(relaxation.restrict(prediction)));
                }
            }
        }
        return ranges;
    }

    private static Interval[] extent(Interval[] box, Interval[] reportRanges) {
        return Stream.concat(Stream.of(box), Stream.of(reportRanges)).toArray(Interval[]::new);
    }

    /** Seeks points toward the faces that stick out furthest, for as long as it finds some. */
    private List<Point> seekPoints(
            Task task, Interval[] extent, FlowClassifier.Trial trial, List<Reports.Value> values) {
        int sides = task.box.length;
        List<Integer> faces = IntStream.range(0, 2 * extent.length)
                .filter(face -> protrusion(extent, task.goal, face) > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(face -> -protrusion(extent, task.goal, face)))
                .limit(MOST_POINTS)
                .toList();
        List<Point> points = new ArrayList<>();
        ExtremePoint search =
                new ExtremePoint(trial.restricted, targets(task.box, trial), trial.tally.tolerated(), sides);
        for (int face : faces) {
            Prediction report =
                    face / 2 < sides ? null : values.get(face / 2 - sides).prediction();
            double[] found = search.toward(point -> direction(face, report, point));
            List<Point> tested =
                    found == null ? List.of() : test(task, constraints.sides().pointAt(task.box, found));
            if (tested.isEmpty()) {
                break;
            }
            points.addAll(tested);
        }
        return points;
    }

    private double[] direction(int face, @Nullable Prediction report, double[] point) {
        double[] slopes = new double[point.length];
        if (report != null) {
            report.linearize(point, slopes);
        } else if (face / 2 < point.length) {
            slopes[face / 2] = constraints.sides().warp(face / 2) == Warp.RECIPROCAL ? -1 : 1;
        }
        return face % 2 == 0 ? Arrays.stream(slopes).map(slope -> -slope).toArray() : slopes;
    }

    /** Returns how far a face of an extent lies outside a goal, in widths of the goal. Face 2i is the lower one of side i. */
    static double protrusion(Interval[] extent, Interval[] goal, int face) {
        Interval own = extent[face / 2];
        Interval wanted = goal[face / 2];
        if (own.isEmpty() || wanted.isEmpty()) {
            return own.isEmpty() ? 0 : Double.MAX_VALUE;
        }
        double distance = face % 2 == 0 ? wanted.lower() - own.lower() : own.upper() - wanted.upper();
        return distance > 0 ? distance / wanted.width() : 0;
    }

    /**
     * Returns the ranges in which the polynomials of a point should lie. An input's error gives even a point's models a
     * radius, which no cut removes. That at the middle of the box stands for it.
     */
    private List<Interval> targets(Interval[] box, FlowClassifier.Trial trial) {
        double[] floors = inexactInputs
                ? classifier.radiiAt(constraints.sides().speck(scales.middle(box)), trial.tally.undecided())
                : new double[trial.allowed.size()];
        List<Interval> targets = new ArrayList<>();
        for (int index = 0; index < floors.length; index++) {
            TaylorModel model = trial.restricted.get(index).model();
            Interval allowed = trial.allowed.get(index);
            double margin = SHARE_OF_RADIUS * Math.abs(model.radius() - floors[index])
                    + SHARE_OF_CURVATURE * (model.intercept().radius() - model.radius())
                    + SHARE_OF_BOUND * allowed.radius();
            double reach = allowed.radius() + floors[index];
            targets.add(
                    allowed.isBounded()
                            ? TaylorModel.ball(allowed.midpoint(), margin < reach / 2 ? reach - margin : reach / 2)
                            : allowed);
        }
        return targets;
    }

    private List<Point> tryMiddle(Task task, Interval[] box) {
        return test(task, scales.middle(box));
    }

    /** Tests a point if it would be news, and returns it unless it is ruled out. */
    private List<Point> test(Task task, double[] point) {
        Interval[] speck = constraints.sides().speck(point);
        Interval[] extent = extent(speck, reports.ranges(speck));
        boolean news = IntStream.range(0, 2 * extent.length)
                .anyMatch(face -> protrusion(extent, task.reached, face)
                        > WORTH_A_TEST
                                * (task.reached[face / 2].isEmpty() ? 0 : protrusion(task.goal, task.reached, face)));
        if (!news) {
            return List.of();
        }
        BoxClassifier.Label label = classifier
                .integrate(speck, OpenConstraints.all(constraints))
                .verdict()
                .label();
        return label == BoxClassifier.Label.OUTSIDE
                ? List.of()
                : List.of(new Point(extent, label == BoxClassifier.Label.INNER));
    }
}
