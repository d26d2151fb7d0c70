package org.costate.results.internal.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/** A grid that turns very many rectangles into few. A rectangle is its left, right, bottom and top. */
final class Raster {
    private static final int CELLS = 500;

    private final double[] xEdges;
    private final double[] yEdges;

    private Raster(double[] xEdges, double[] yEdges) {
        this.xEdges = xEdges;
        this.yEdges = yEdges;
    }

    static Raster around(List<List<double[]>> groups) {
        return new Raster(edges(groups, 0), edges(groups, 2));
    }

    /** The outermost edges are the rectangles' own, and so may be infinite. */
    private static double[] edges(List<List<double[]>> groups, int side) {
        double[] ends = groups.stream()
                .flatMap(List::stream)
                .flatMapToDouble(rectangle -> DoubleStream.of(rectangle[side], rectangle[side + 1]))
                .toArray();
        DoubleSummaryStatistics finite =
                Arrays.stream(ends).filter(Double::isFinite).summaryStatistics();
        double[] edges = new double[CELLS + 1];
        if (finite.getCount() > 0) {
            double step = finite.getMax() / CELLS - finite.getMin() / CELLS;
            Arrays.setAll(edges, edge -> Math.min(finite.getMax(), finite.getMin() + step * edge));
        }
        edges[0] = Arrays.stream(ends).min().orElse(0);
        edges[CELLS] = Arrays.stream(ends).max().orElse(0);
        return edges;
    }

    /** Returns all cells that the rectangles touch, so that no point of theirs is lost, however small they are. */
    List<double[]> covering(List<List<double[]>> groups) {
        BitSet cells = new BitSet();
        groups.forEach(group -> group.forEach(box -> fill(
                cells,
                cell(xEdges, box[0]),
                cell(xEdges, box[1]) + 1,
                cell(yEdges, box[2]),
                cell(yEdges, box[3]) + 1)));
        return runs(cells);
    }

    /** Returns the cells whose middle lies in a rectangle. */
    List<double[]> sampling(List<double[]> rectangles) {
        BitSet cells = new BitSet();
        rectangles.forEach(box -> fill(
                cells,
                nearest(xEdges, box[0]),
                nearest(xEdges, box[1]),
                nearest(yEdges, box[2]),
                nearest(yEdges, box[3])));
        return runs(cells);
    }

    private static int cell(double[] edges, double value) {
        int found = Arrays.binarySearch(edges, value);
        return Math.max(0, Math.min(CELLS - 1, found >= 0 ? found : -found - 2));
    }

    private static int nearest(double[] edges, double value) {
        int cell = cell(edges, value);
        return value >= edges[cell] / 2 + edges[cell + 1] / 2 && value > edges[cell] ? cell + 1 : cell;
    }

    /** A row is one cell longer than the grid, so that no run goes on into the next. */
    private static void fill(BitSet cells, int left, int right, int bottom, int top) {
        for (int row = bottom; row < top; row++) {
            cells.set(row * (CELLS + 1) + left, row * (CELLS + 1) + right);
        }
    }

    private List<double[]> runs(BitSet cells) {
        List<double[]> runs = new ArrayList<>();
        int from = cells.nextSetBit(0);
        while (from >= 0) {
            int to = cells.nextClearBit(from);
            int row = from / (CELLS + 1);
            runs.add(new double[] {xEdges[from % (CELLS + 1)], xEdges[to % (CELLS + 1)], yEdges[row], yEdges[row + 1]});
            from = cells.nextSetBit(to);
        }
        return runs;
    }
}
