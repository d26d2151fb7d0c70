package org.costate.spark;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.interval.Integration;
import org.costate.interval.Inversion;
import org.costate.interval.Limits;
import org.costate.interval.Precision;
import org.costate.interval.internal.search.BisectionResult;
import org.costate.interval.internal.search.HullProbe;
import org.costate.interval.internal.search.SearchBudget;
import org.costate.interval.internal.search.SetInversion;
import org.jspecify.annotations.Nullable;

/**
 * {@link org.costate.interval.Sivia} on a cluster. It finds sub-boxes that still hold work, searches each in a task, and
 * returns the paving that one machine would, box for box. The driver holds the whole paving.
 */
public final class SparkSivia {
    private static final int USUAL_PARTS = 256;

    /** A sub-box that keeps more boxes than this is cut further, as long as there are too few. */
    private static final int FEW_BOXES = 16;

    private static final int BISECTIONS_A_ROUND = 4;
    private static final int DEEPEST = 56;

    private final Search search;
    private final int parts;

    /** Without a precision, each kind of search has its usual one. */
    private record Search(@Nullable Precision precision, int outliers, Integration integration)
            implements ClusterRounds.Examiner<HullProbe.Task, HullProbe.Finding> {
        SetInversion of(Model model, Dataset data) {
            return new SetInversion(model, data, precision, outliers, integration);
        }

        /** This copy of the model serves one search, so it can keep that search's programs for the executor's next task. */
        SetInversion of(Cargo.Contents contents) {
            return CompiledModel.of(contents.model())
                    .derivations()
                    .of(SetInversion.class, () -> of(contents.model(), contents.data()));
        }

        @Override
        public HullProbe open(Cargo.Contents contents, SearchBudget budget) {
            return of(contents).newProbe(budget);
        }
    }

    /** One of the 2^depth sub-boxes that so many bisections make, and the most boxes that its search may keep. */
    private record Part(Search search, int depth, long index, int boxes) {}

    private record Searched(Part part, BisectionResult findings) {
        boolean isOpen() {
            return !findings.stopped().isEmpty();
        }
    }

    /** Creates a search with the usual precision, which tolerates no outlier. */
    public SparkSivia() {
        this(new Search(null, 0, Integration.defaults()), USUAL_PARTS);
    }

    private SparkSivia(Search search, int parts) {
        this.search = search;
        this.parts = parts;
    }

    /** Returns this search with another precision. */
    public SparkSivia withPrecision(Precision precision) {
        return new SparkSivia(new Search(precision, search.outliers(), search.integration()), parts);
    }

    /** Returns this search, in which a solution may disagree with up to so many measured values. */
    public SparkSivia withOutliers(int count) {
        if (count < 0) {
            throw new InputException("the number of outliers is " + count + "; give 0 or more");
        }
        return new SparkSivia(new Search(search.precision(), count, search.integration()), parts);
    }

    /** Returns this search with another way to integrate. */
    public SparkSivia withIntegration(Integration integration) {
        return new SparkSivia(new Search(search.precision(), search.outliers(), integration), parts);
    }

    /** Returns this search with another number of sub-boxes to aim at than 256. Several for each core suit best. */
    public SparkSivia withParts(int count) {
        if (count < 1) {
            throw new InputException("the number of parts is " + count + "; give 1 or more");
        }
        return new SparkSivia(search, count);
    }

    /**
     * Searches the ranges of the model's unknowns.
     *
     * @throws InputException if an unknown has no finite range, or a measured series no {@code within}
     */
    public Inversion invert(SparkSession spark, Model model, Dataset data) {
        Dataset recorded = RecordedColumn.record(data);
        SetInversion whole = search.of(model, recorded);
        Broadcast<Cargo> cargo = Cargo.send(spark, model, recorded);
        try {
            // The set is mostly a speck in the ranges, so an even cut would leave all the work to one task.
            List<Searched> found = run(spark, cargo, List.of(new Part(search, 0, 0, FEW_BOXES)));
            for (int depth = 0; depth < DEEPEST && isWorthCutting(found); depth += BISECTIONS_A_ROUND) {
                found = searchOpen(spark, cargo, found, BISECTIONS_A_ROUND, FEW_BOXES);
            }
            found = searchOpen(spark, cargo, found, 0, Limits.defaults().boxes());
            return whole.conclude(
                    BisectionResult.merge(found.stream().map(Searched::findings).toList()),
                    new SearchBudget(Limits.defaults()));
        } finally {
            cargo.destroy();
        }
    }

    /**
     * Seeks only the smallest box around the set, as {@link org.costate.interval.Sivia#hull} does. Each round of boxes is
     * one job.
     *
     * @throws InputException if an unknown has no finite range, or a measured series no {@code within}
     */
    public Inversion hull(SparkSession spark, Model model, Dataset data) {
        Dataset recorded = RecordedColumn.record(data);
        SetInversion whole = search.of(model, recorded);
        Broadcast<Cargo> cargo = Cargo.send(spark, model, recorded);
        try {
            return whole.hull(new SearchBudget(Limits.defaults()), ClusterRounds.of(spark, cargo, search));
        } finally {
            cargo.destroy();
        }
    }

    private boolean isWorthCutting(List<Searched> found) {
        long open = found.stream().filter(Searched::isOpen).count();
        return open > 0 && open < parts;
    }

    /** Replaces each open part by the results of its pieces, which keeps the order of the tree. */
    private List<Searched> searchOpen(
            SparkSession spark, Broadcast<Cargo> cargo, List<Searched> found, int bisections, int boxes) {
        List<Part> pieces = new ArrayList<>();
        for (Searched searched : found) {
            Part part = searched.part();
            for (int piece = 0; searched.isOpen() && piece < 1 << bisections; piece++) {
                pieces.add(new Part(search, part.depth() + bisections, (part.index() << bisections) + piece, boxes));
            }
        }
        Iterator<Searched> results = run(spark, cargo, pieces).iterator();
        List<Searched> next = new ArrayList<>();
        for (Searched searched : found) {
            for (int piece = 0; piece < (searched.isOpen() ? 1 << bisections : 1); piece++) {
                next.add(searched.isOpen() ? results.next() : searched);
            }
        }
        return next;
    }

    private List<Searched> run(SparkSession spark, Broadcast<Cargo> cargo, List<Part> pieces) {
        int tasks = (int) Math.max(1, Math.min(pieces.size(), 4L * parts));
        return Cargo.context(spark)
                .parallelize(pieces.stream().map(Packing::pack).toList(), tasks)
                .map(part -> Packing.pack(searchInTask(cargo.value().open(), Packing.unpack(part, Part.class))))
                .collect()
                .stream()
                .map(bytes -> Packing.unpack(bytes, Searched.class))
                .toList();
    }

    private static Searched searchInTask(Cargo.Contents contents, Part part) {
        TaskContext task = TaskContext.get();
        Limits limits = Limits.defaults().withThreads(1).withBoxes(part.boxes()).withCancellation(task::isInterrupted);
        return new Searched(part, part.search().of(contents).search(part.depth(), part.index(), limits));
    }
}
