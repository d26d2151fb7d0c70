package org.costate.interval.internal.flow;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.interval.Integration;
import org.costate.interval.internal.arithmetic.IntervalMatrix;
import org.costate.interval.internal.arithmetic.Rounding;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.QRDecomposition;
import org.jspecify.annotations.Nullable;

/**
 * How far the states may be from their polynomial: inside a box, and inside a box in axes that turn with the flow. Both
 * are centred on zero. The second is what keeps a set that turns from being wrapped in a larger box at every step.
 */
final class Deviation {
    private final Integration.Method method;
    private final QRDecomposition<DMatrixRMaj> decomposition = DecompositionFactory_DDRM.qr();
    private double[] radii = {};
    private double[] alongAxes = {};

    /** Null while the axes are those of the states. */
    private @Nullable IntervalMatrix axes;

    /** Null unless the axes are those of some modes, in which the deviation also has no more than these sizes. */
    private @Nullable Modes modes;

    private double[] sizes = {};

    Deviation(Integration.Method method) {
        this.method = method;
    }

    void reset(double[] newRadii) {
        radii = newRadii;
        alongAxes = newRadii;
        axes = null;
        modes = null;
    }

    double radius(int state) {
        return radii[state];
    }

    /** Takes a step: multiplies by an enclosure of its Jacobian, which takes the radii to those given, and adds errors. */
    void map(IntervalMatrix jacobian, double[] stretched, double[] errors) {
        double[] boxed = plus(stretched, errors);
        boolean models = method == Integration.Method.TAYLOR_MODEL;
        // A matrix with no negative entry, such as that of a heat or mass balance, takes corners to corners.
        if (method == Integration.Method.MEAN_VALUE || (models && axes == null && isNotNegative(jacobian))) {
            reset(boxed);
            return;
        }
        IntervalMatrix image = axes == null ? jacobian : jacobian.times(axes);
        double[] turned = plus(image.stretch(alongAxes), errors);
        radii = models ? least(boxed, turned) : turned;
        DMatrixRMaj middle = image.midpoint();
        IntervalMatrix next =
                IntervalMatrix.exactly(method == Integration.Method.PARALLELEPIPED ? middle : orthogonal(middle));
        Optional<IntervalMatrix> inverse = next.inverse();
        if (inverse.isEmpty()) {
            reset(radii);
            return;
        }
        alongAxes = plus(
                inverse.get().times(image).stretch(alongAxes), inverse.get().stretch(errors));
        alongAxes = models ? least(alongAxes, inverse.get().stretch(radii)) : alongAxes;
        axes = next;
        modes = null;
    }

    /** Bounds the size in each of some modes. */
    double[] sizesIn(Modes others) {
        double[] boxed = others.fromStates(radii);
        if (axes == null) {
            return boxed;
        }
        IntervalMatrix change = others.inverse().times(axes);
        return least(
                boxed, modes == null ? others.sizes(change.stretch(alongAxes)) : others.stretch(change, modes, sizes));
    }

    /** Becomes a vector with some sizes in some modes, plus errors in the states. */
    void reset(Modes newModes, double[] newSizes, double[] errors) {
        radii = plus(newModes.toStates(newSizes), errors);
        sizes = plus(newSizes, newModes.fromStates(errors));
        alongAxes = newModes.alongAxes(sizes);
        axes = newModes.axes();
        modes = newModes;
    }

    private static boolean isNotNegative(IntervalMatrix matrix) {
        return Arrays.stream(matrix.midpoint().data).allMatch(entry -> entry >= 0);
    }

    /** Returns orthogonal axes for the edges of the set, the longest first. */
    private DMatrixRMaj orthogonal(DMatrixRMaj edges) {
        int size = edges.numRows;
        double[] lengths = new double[size];
        for (int index = 0; index < size * size; index++) {
            lengths[index % size] += Math.abs(edges.data[index]) * alongAxes[index % size];
        }
        Integer[] columns = IntStream.range(0, size).boxed().toArray(Integer[]::new);
        Arrays.sort(columns, Comparator.comparingDouble(column -> -lengths[column]));
        DMatrixRMaj sorted = edges.createLike();
        Arrays.setAll(sorted.data, index -> edges.get(index / size, columns[index % size]));
        return decomposition.decompose(sorted) ? decomposition.getQ(null, false) : edges;
    }

    static double[] plus(double[] a, double[] b) {
        double[] sums = new double[a.length];
        Arrays.setAll(sums, i -> Rounding.addUp(a[i], b[i]));
        return sums;
    }

    private static double[] least(double[] a, double[] b) {
        double[] least = new double[a.length];
        Arrays.setAll(least, i -> Math.min(a[i], b[i]));
        return least;
    }
}
