package org.costate.spark;

import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.interval.Certificate;
import org.costate.interval.Integration;
import org.costate.interval.Limits;
import org.costate.interval.internal.minimum.CostProbe;
import org.costate.interval.internal.minimum.Minimization;
import org.costate.interval.internal.search.SearchBudget;

/**
 * {@link org.costate.interval.Certifier} on a cluster. Each round of boxes is one job, and the result is the one that one
 * machine would give. The driver holds the boxes, and runs the local fits.
 */
public final class SparkCertifier {
    private final Search search;

    private record Search(double gap, Integration integration)
            implements ClusterRounds.Examiner<CostProbe.Task, CostProbe.Finding> {
        Minimization of(Model model, Dataset data) {
            return new Minimization(model, data, gap, integration);
        }

        @Override
        public CostProbe open(Cargo.Contents contents, SearchBudget budget) {
            // This copy of the model serves one search, so it can keep that search's programs for the executor's next
            // task.
            return CompiledModel.of(contents.model())
                    .derivations()
                    .of(Minimization.class, () -> of(contents.model(), contents.data()))
                    .newProbe(budget);
        }
    }

    /** Creates a search with a gap of 1%. */
    public SparkCertifier() {
        this(new Search(Minimization.USUAL_GAP, Integration.defaults()));
    }

    private SparkCertifier(Search search) {
        this.search = search;
    }

    /** Returns this search, which ends once the bounds on the least cost differ by this share of the upper one. */
    public SparkCertifier withGap(double share) {
        return new SparkCertifier(new Search(Minimization.requireGap(share), search.integration()));
    }

    /** Returns this search with another way to integrate. */
    public SparkCertifier withIntegration(Integration integration) {
        return new SparkCertifier(new Search(search.gap(), integration));
    }

    /**
     * Searches the ranges of the model's unknowns.
     *
     * @throws org.costate.core.InputException if an unknown has no finite range, or the cost has a prior or noise that
     *     is not normal
     */
    public Certificate certify(SparkSession spark, Model model, Dataset data) {
        Dataset recorded = RecordedColumn.record(data);
        Minimization whole = search.of(model, recorded);
        Broadcast<Cargo> cargo = Cargo.send(spark, model, recorded);
        try {
            return whole.run(new SearchBudget(Limits.defaults()), ClusterRounds.of(spark, cargo, search));
        } finally {
            cargo.destroy();
        }
    }
}
