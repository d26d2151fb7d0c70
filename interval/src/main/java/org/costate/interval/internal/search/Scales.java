package org.costate.interval.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.taylor.TaylorModel;

/** How the sides of boxes within some ranges are measured and cut: in the logarithm, where a range spans decades. */
public final class Scales {
    /** A range spans decades if it lies on one side of zero, and one end is this many times the other. */
    private static final double DECADES = 100;

    /** No side is cut below this share of its magnitude, or this share squared of its range: roundings rule there. */
    private static final double FINEST = 1e-13;

    /** Where no inner box is wanted, a linear program handles terms of degree 1, so they count only this much. */
    public static final double LINEAR_IN_SEARCH = 0.05;

    /** Remainders mostly come from the terms that were cut off, so they count only this much beside the others. */
    private static final double UNEXPLAINED = 0.25;

    private final Interval[] ranges;

    public Scales(Interval[] ranges) {
        this.ranges = ranges;
    }

    boolean isLogarithmic(int side) {
        return ranges[side].abs().lower() > 0
                && ranges[side].magnitude() >= DECADES * ranges[side].abs().lower();
    }

    /** Returns the width of a side: as the logarithm of its ends' ratio, or else as a share of its range. */
    public double size(int side, Interval part) {
        if (isLogarithmic(side)) {
            return Math.log(part.magnitude()) - Math.log(part.abs().lower());
        }
        return part.radius() > 0 ? part.radius() / ranges[side].radius() : 0;
    }

    public double middle(int side, Interval part) {
        if (!isLogarithmic(side)) {
            return part.midpoint();
        }
        double mean = Math.sqrt(Math.abs(part.lower())) * Math.sqrt(Math.abs(part.upper()));
        return Math.max(part.lower(), Math.min(part.upper(), Math.copySign(mean, part.lower())));
    }

    public double[] middle(Interval[] box) {
        return IntStream.range(0, box.length)
                .mapToDouble(side -> middle(side, box[side]))
                .toArray();
    }

    /** Returns the two halves of a box, cut across a side. */
    public List<Interval[]> halves(Interval[] box, int side) {
        return halves(box, side, middle(side, box[side]));
    }

    static List<Interval[]> halves(Interval[] box, int side, double middle) {
        Interval[] lower = box.clone();
        Interval[] upper = box.clone();
        lower[side] = Interval.of(box[side].lower(), middle);
        upper[side] = Interval.of(middle, box[side].upper());
        return List.of(lower, upper);
    }

    /**
     * Weighs the sides of a box by what they do to some predictions over it. Each prediction has one vote, and splits it
     * by its terms. A remainder does not tell where it came from, so its share goes by the sides' sizes, and so do
     * the votes of predictions that are missing, as long as they are not the majority.
     *
     * @param linear how much the terms of degree 1 count
     */
    public double[] weights(Interval[] box, List<Prediction> predictions, int missing, double linear) {
        double[] weights = new double[box.length];
        double unexplained = UNEXPLAINED * Math.min(missing, predictions.size() + 1);
        for (Prediction prediction : predictions) {
            TaylorModel model = prediction.model();
            double[] effects = model.slopes();
            Arrays.setAll(effects, variable -> linear * Math.abs(effects[variable]) + model.curvature(variable));
            double whole = Arrays.stream(effects).sum() + UNEXPLAINED * model.radius();
            boolean votes = whole > 0 && whole < Double.POSITIVE_INFINITY;
            unexplained += votes ? UNEXPLAINED * model.radius() / whole : whole == 0 ? 0 : 1;
            for (int variable = 0; votes && variable < effects.length; variable++) {
                if (prediction.quantities()[variable] < box.length) {
                    weights[prediction.quantities()[variable]] += effects[variable] / whole;
                }
            }
        }
        double sizes = IntStream.range(0, box.length)
                .mapToDouble(side -> size(side, box[side]))
                .sum();
        for (int side = 0; sizes > 0 && side < box.length; side++) {
            weights[side] += (unexplained + 1e-6) * size(side, box[side]) / sizes;
        }
        return weights;
    }

    /** Returns the heaviest side of a box that is still worth cutting, or -1, given the weights from before it shrank. */
    public int heaviest(Interval[] before, Interval[] box, double[] weights) {
        int heaviest = -1;
        double most = -1;
        for (int side = 0; side < box.length; side++) {
            double weight = weights[side] * size(side, box[side]) / size(side, before[side]);
            double floor = isLogarithmic(side) ? Double.MIN_NORMAL : FINEST * ranges[side].radius() + Double.MIN_NORMAL;
            if (box[side].radius() > FINEST * (box[side].magnitude() + floor) && weight > most) {
                heaviest = side;
                most = weight;
            }
        }
        return heaviest;
    }
}
