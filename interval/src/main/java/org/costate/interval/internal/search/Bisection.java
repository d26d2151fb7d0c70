package org.costate.interval.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.costate.interval.Interval;
import org.costate.interval.Precision;

/**
 * The loop of SIVIA: test each box, and halve those that stay undecided. It goes level by level, so that a search which
 * stops early is evenly fine, and so that even a limit on boxes gives the same result on any number of threads.
 */
final class Bisection<K> {
    private final double[] widths;
    private final Supplier<Judge<K>> newJudge;
    private final Run run;
    private final BooleanSupplier stop;
    private final List<Judge<K>> judges = new ArrayList<>();
    private final SortedMap<Integer, Long> ruledOut = new TreeMap<>();
    private List<Cell<K>> cells = new ArrayList<>();
    private long tested;
    private String stopped = "";
    private int partDepth;
    private long part;

    /** A box in the tree. Until it is tested, it is undecided and knows what its parent knew. */
    static final class Cell<K> {
        final Interval[] box;
        final int depth;
        Judge.Verdict<K> verdict;

        Cell(Interval[] box, int depth, K knowledge) {
            this.box = box;
            this.depth = depth;
            this.verdict = new Judge.Verdict<>(Judge.Label.UNDECIDED, box, knowledge, -1);
        }
    }

    /** Prepares a search in which a side is cut until it is narrower than its width. */
    Bisection(double[] widths, Supplier<Judge<K>> newJudge, Run run, BooleanSupplier stop) {
        this.widths = widths;
        this.newJudge = newJudge;
        this.run = run;
        this.stop = stop;
    }

    /** Keeps to one of the 2^depth sub-boxes that so many bisections make. The boxes above it are tested again. */
    void restrictTo(int depth, long index) {
        partDepth = depth;
        part = index;
    }

    /**
     * Searches some boxes, and returns the cells that were not ruled out.
     *
     * @param forget strips the knowledge of a box that will not be cut again
     */
    List<Cell<K>> search(List<Interval[]> roots, K knowledge, int mostBoxes, UnaryOperator<K> forget) {
        roots.forEach(root -> cells.add(new Cell<>(root, 0, knowledge)));
        List<Cell<K>> open = cells;
        for (int depth = 0; !open.isEmpty(); depth++) {
            test(open, forget);
            long toCut = open.stream().filter(this::needsCutting).count();
            long kept = cells.stream()
                    .filter(cell -> cell.verdict.label() != Judge.Label.OUTSIDE)
                    .count();
            if (stopped.isEmpty() && toCut > 0 && kept + toCut > mostBoxes) {
                stopped = "the limit of " + mostBoxes + " boxes was reached";
            }
            open = descend(depth);
        }
        return cells;
    }

    private void test(List<Cell<K>> open, UnaryOperator<K> forget) {
        AtomicInteger done = new AtomicInteger();
        run.forEach(open.size(), judges, newJudge, (judge, index) -> {
            if (stop.getAsBoolean()) {
                return;
            }
            Cell<K> cell = open.get(index);
            Judge.Verdict<K> verdict = judge.judge(cell.box, cell.verdict.knowledge(), axis(cell.box) < 0);
            cell.verdict = verdict;
            if (!needsCutting(cell)) {
                cell.verdict = new Judge.Verdict<>(
                        verdict.label(), verdict.kept(), forget.apply(verdict.knowledge()), verdict.culprit());
            }
            int count = isOwn(cell.depth) ? done.incrementAndGet() : 0;
            run.report(() -> (tested + count) + " boxes tested, " + (open.size() - count) + " left at this width");
        });
        tested += done.get();
        if (stop.getAsBoolean()) {
            stopped = run.reason();
        }
    }

    /** A box above the sub-boxes is shared by several parts, and counts for the first of them. */
    private boolean isOwn(int depth) {
        return depth >= partDepth || (part & ((1L << (partDepth - depth)) - 1)) == 0;
    }

    private boolean needsCutting(Cell<K> cell) {
        return cell.verdict.label() == Judge.Label.UNDECIDED && axis(cell.box) >= 0;
    }

    /** Replaces each cell of the level just tested by its halves, or drops or keeps it. Returns the new cells. */
    private List<Cell<K>> descend(int depth) {
        List<Cell<K>> all = new ArrayList<>();
        List<Cell<K>> open = new ArrayList<>();
        for (Cell<K> cell : cells) {
            if (cell.depth == depth && stopped.isEmpty() && needsCutting(cell)) {
                List<Cell<K>> halves = halves(cell);
                all.addAll(halves);
                open.addAll(halves);
            } else if (isOwn(cell.depth) && cell.verdict.label() == Judge.Label.OUTSIDE) {
                long share = depth <= Findings.WHOLE ? 1L << (Findings.WHOLE - depth) : 0;
                ruledOut.merge(cell.verdict.culprit(), share, Long::sum);
            } else if (isOwn(cell.depth)) {
                all.add(cell);
            }
        }
        cells = all;
        return open;
    }

    private List<Cell<K>> halves(Cell<K> cell) {
        int axis = axis(cell.box);
        Interval side = cell.box[axis];
        List<Cell<K>> halves = new ArrayList<>(2);
        for (int half = 0; half < 2; half++) {
            if (cell.depth >= partDepth || ((part >> (partDepth - cell.depth - 1)) & 1) == half) {
                Interval[] box = cell.box.clone();
                box[axis] = Interval.of(side.midpoint()).hull(Interval.of(half == 0 ? side.lower() : side.upper()));
                halves.add(new Cell<>(box, cell.depth + 1, cell.verdict.knowledge()));
            }
        }
        return halves;
    }

    /** Returns the side that is widest for its precision, or -1 if all are fine enough or cannot be cut. */
    private int axis(Interval[] box) {
        int axis = -1;
        double widest = 0;
        for (int side = 0; side < box.length; side++) {
            double ratio = (box[side].upper() - box[side].lower()) / widths[side];
            double middle = box[side].midpoint();
            // Sides that differ by roundings only are cut in their order, which keeps the grid regular.
            if (ratio >= 1 && ratio > widest * (1 + 1e-9) && box[side].lower() < middle && middle < box[side].upper()) {
                axis = side;
                widest = ratio;
            }
        }
        return axis;
    }

    /** Returns what the search found. */
    Findings findings() {
        List<Findings.Leaf> leaves = cells.stream()
                .map(cell ->
                        new Findings.Leaf(cell.box, cell.verdict.kept(), cell.verdict.label() == Judge.Label.INNER))
                .toList();
        return new Findings(leaves, tested, ruledOut, stopped);
    }

    static double[] widths(Precision precision, Interval[] ranges) {
        return Arrays.stream(ranges).mapToDouble(precision::widthFor).toArray();
    }
}
