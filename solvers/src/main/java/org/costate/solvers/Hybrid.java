package org.costate.solvers;

import java.util.ArrayList;
import java.util.List;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.internal.global.Descents;
import org.costate.solvers.internal.global.Member;
import org.costate.solvers.internal.global.SearchBox;
import org.costate.solvers.internal.global.Starts;
import org.costate.solvers.internal.search.SearchResult;
import org.costate.solvers.internal.search.SolverRun;

/**
 * A short {@link Evolution} to find the right basin, and then Levenberg-Marquardt to finish: from the best member, from
 * a few good ones that lie elsewhere, and from the problem's own start, so that it never does worse than a local fit.
 */
public final class Hybrid implements Solver {

    /** With so many, every seed in {@code GlobalSearchTable} reaches the best optimum. */
    private static final int MOST_FINISHED = 6;

    /** Members that differ by this share of some range are taken to lie in different basins. */
    private static final double APART = 0.1;

    private final Evolution evolution;
    private final Solver finisher;

    /** Creates the solver with the adaptive evolution. */
    public Hybrid() {
        this(new Evolution());
    }

    /** Creates the solver with this evolution. */
    public Hybrid(Evolution evolution) {
        this(evolution, Solver.automatic());
    }

    /** Creates the solver with this evolution, and this local solver to finish. */
    public Hybrid(Evolution evolution, Solver finisher) {
        this.evolution = evolution;
        this.finisher = finisher;
    }

    @Override
    public Fit solve(Problem problem, Control control) {
        return Driver.solve(problem, control, "hybrid", this::minimize, this);
    }

    private SearchResult minimize(Formulation problem, SolverRun run) {
        SearchBox box = new SearchBox(problem, run);
        List<double[]> chosen = new ArrayList<>();
        for (Member member : evolution.explore(box, problem, run)) {
            if (chosen.size() < MOST_FINISHED
                    && Double.isFinite(member.cost())
                    && chosen.stream().allMatch(other -> box.distance(other, member.position()) > APART)) {
                chosen.add(member.position());
            }
        }
        chosen.add(box.space().start());
        Starts starts =
                Descents.ofAll(problem, chosen.stream().map(box.space()::point).toList(), finisher, run);

        starts.warnOfRivals(run);
        return SearchResult.of(starts.best());
    }
}
