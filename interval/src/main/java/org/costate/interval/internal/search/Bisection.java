package org.costate.interval.internal.search;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import org.costate.interval.Interval;

/**
 * The loop of SIVIA: test each box, and halve what is left of those that stay undecided. It goes level by level, so that a search which
 * stops early is evenly fine, and so that even a limit on boxes gives the same result on any number of threads.
 * Only where the boxes of a level hand down too much to keep does it finish some of them before it tests the others.
 */
final class Bisection<K> {
    /** Boxes are tested so many at once, however heavy they are, to keep the threads busy. */
    private static final int SMALLEST_SLICE = 32;

    private final Resolution resolution;
    private final Supplier<BoxClassifier<K>> newClassifier;
    private final SearchBudget budget;
    private final BooleanSupplier stop;
    private final List<BoxClassifier<K>> classifiers = new ArrayList<>();
    private final SortedMap<Integer, Long> ruledOut = new TreeMap<>();
    private List<Cell<K>> cells = new ArrayList<>();
    private long tested;
    private String stopped = "";
    private int partDepth;
    private long part;
    private long memory = Long.MAX_VALUE;
    private int slice = Integer.MAX_VALUE;
    private ToLongFunction<List<K>> bytes = knowledge -> 0;
    private UnaryOperator<K> forget = UnaryOperator.identity();
    private int mostBoxes;
    private long kept;

    /** A box in the tree. Until it is tested, it is undecided and knows what its parent knew. */
    static final class Cell<K> {
        final Interval[] box;
        final int depth;

        /** Whether it is fine enough, and so will not be cut. */
        final boolean last;

        BoxClassifier.Verdict<K> verdict;
        boolean open = true;

        Cell(Interval[] box, int depth, boolean last, K knowledge) {
            this.last = last;
            this.box = box;
            this.depth = depth;
            this.verdict = new BoxClassifier.Verdict<>(BoxClassifier.Label.UNDECIDED, box, knowledge, -1);
        }
    }

    Bisection(
            Resolution resolution,
            Supplier<BoxClassifier<K>> newClassifier,
            SearchBudget budget,
            BooleanSupplier stop) {
        this.resolution = resolution;
        this.newClassifier = newClassifier;
        this.budget = budget;
        this.stop = stop;
    }

    /** Keeps to one of the 2^depth sub-boxes that so many bisections make. The boxes above it are tested again. */
    void restrictTo(int depth, long index) {
        partDepth = depth;
        part = index;
    }

    /** Keeps what is handed down near a number of bytes, given the most that one box adds, and a way to count them. */
    void limitMemory(long budget, long heaviest, ToLongFunction<List<K>> counter) {
        memory = budget;
        slice = (int) Math.max(SMALLEST_SLICE, budget / 8 / heaviest);
        bytes = counter;
    }

    /**
     * Searches some boxes, and returns the cells that were not ruled out.
     *
     * @param strip strips the knowledge of a box that will not be cut again
     */
    List<Cell<K>> search(List<Interval[]> roots, K knowledge, int limit, UnaryOperator<K> strip) {
        forget = strip;
        mostBoxes = limit;
        kept = roots.size();
        cells = finish(roots.stream().map(root -> cell(root, 0, knowledge)).toList(), memory);
        return cells;
    }

    /** Searches cells that are in the order of the tree to the end, and returns the leaves in that order. */
    private List<Cell<K>> finish(List<Cell<K>> first, long budget) {
        List<Cell<K>> level = first;
        while (level.stream().anyMatch(cell -> cell.open)) {
            List<Cell<K>> next = new ArrayList<>();
            int finished = 0;
            long weight = 0;
            for (int from = 0, to; from < level.size(); from = to) {
                to = endOfSlice(level, from);
                weight += descend(level.subList(from, to), next);
                if (weight > budget) {
                    List<Cell<K>> heavy = next.subList(finished, next.size());
                    List<Cell<K>> leaves = finish(List.copyOf(heavy), budget / 2);
                    heavy.clear();
                    next.addAll(leaves);
                    finished = next.size();
                    weight = 0;
                }
            }
            level = next;
        }
        return level;
    }

    private int endOfSlice(List<Cell<K>> level, int from) {
        int to = from;
        for (int open = 0; to < level.size() && open < slice; to++) {
            open += level.get(to).open ? 1 : 0;
        }
        return to;
    }

    /** Tests the open cells, and appends each cell or its halves, unless it is ruled out. Returns their bytes. */
    private long descend(List<Cell<K>> some, List<Cell<K>> next) {
        List<Cell<K>> open = some.stream().filter(cell -> cell.open).toList();
        if (stopped.isEmpty()) {
            test(open);
        }
        List<K> handedDown = new ArrayList<>();
        for (Cell<K> cell : open) {
            kept -= cell.verdict.label() == BoxClassifier.Label.OUTSIDE ? 1 : 0;
            if (needsCutting(cell)) {
                handedDown.add(cell.verdict.knowledge());
            }
        }
        if (stopped.isEmpty() && !handedDown.isEmpty() && kept + handedDown.size() > mostBoxes) {
            stopped = "the limit of " + mostBoxes + " boxes was reached";
        }
        for (Cell<K> cell : some) {
            // Cuts depend on verdicts, so a part that was stopped above its own sub-box keeps all of the box that holds
            // it.
            if (cell.open && needsCutting(cell) && stopped.isEmpty()) {
                List<Cell<K>> halves = halves(cell);
                kept += halves.size() - 1;
                next.addAll(halves);
                strip(cell);
            } else if (cell.verdict.label() != BoxClassifier.Label.OUTSIDE) {
                next.add(cell);
            } else if (isOwn(cell.depth)) {
                ruledOut.merge(cell.verdict.culprit(), BisectionResult.share(cell.depth), Long::sum);
            }
            cell.open = false;
        }
        return bytes.applyAsLong(handedDown);
    }

    private void strip(Cell<K> cell) {
        BoxClassifier.Verdict<K> verdict = cell.verdict;
        cell.verdict = new BoxClassifier.Verdict<>(
                verdict.label(), verdict.kept(), forget.apply(verdict.knowledge()), verdict.culprit());
    }

    private void test(List<Cell<K>> open) {
        AtomicInteger done = new AtomicInteger();
        budget.forEach(open.size(), classifiers, newClassifier, (classifier, index) -> {
            if (stop.getAsBoolean()) {
                return;
            }
            Cell<K> cell = open.get(index);
            cell.verdict = classifier.classify(cell.box, cell.verdict.knowledge(), cell.last);
            if (!needsCutting(cell)) {
                strip(cell);
            }
            int count = isOwn(cell.depth) ? done.incrementAndGet() : 0;
            budget.report(() -> (tested + count) + " boxes tested, " + kept + " not ruled out");
        });
        tested += done.get();
        if (stop.getAsBoolean()) {
            stopped = budget.reason();
        }
    }

    /** A box above the sub-boxes is shared by several parts, and counts for the first of them. */
    private boolean isOwn(int depth) {
        return depth >= partDepth || (part & ((1L << (partDepth - depth)) - 1)) == 0;
    }

    private boolean needsCutting(Cell<K> cell) {
        return cell.verdict.label() == BoxClassifier.Label.UNDECIDED && !cell.last;
    }

    /** A box that contraction has made fine is tested once more, uncut. */
    private List<Cell<K>> halves(Cell<K> cell) {
        List<Interval[]> boxes = resolution.cut(cell.verdict.kept(), cell.verdict.weights());
        List<Cell<K>> halves = new ArrayList<>(2);
        for (int half = 0; half < boxes.size(); half++) {
            if (cell.depth >= partDepth || ((part >> (partDepth - cell.depth - 1)) & 1) == half) {
                halves.add(cell(boxes.get(half), cell.depth + 1, cell.verdict.knowledge()));
            }
        }
        return halves;
    }

    private Cell<K> cell(Interval[] box, int depth, K knowledge) {
        return new Cell<>(box, depth, resolution.axis(box, BoxClassifier.Verdict.NO_WEIGHTS) < 0, knowledge);
    }

    /** Returns what the search found. */
    BisectionResult findings() {
        List<BisectionResult.Leaf> leaves = cells.stream()
                .map(cell -> new BisectionResult.Leaf(
                        cell.box, cell.verdict.kept(), cell.verdict.label() == BoxClassifier.Label.INNER))
                .toList();
        return new BisectionResult(leaves, tested, ruledOut, stopped);
    }
}
