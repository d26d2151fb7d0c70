package org.costate.solvers;

import java.util.List;
import java.util.SplittableRandom;
import org.costate.core.InputException;
import org.costate.core.Problem;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.internal.global.DifferentialEvolution;
import org.costate.solvers.internal.global.Generations;
import org.costate.solvers.internal.global.Member;
import org.costate.solvers.internal.global.PlusSelection;
import org.costate.solvers.internal.global.Population;
import org.costate.solvers.internal.global.PopulationEvaluator;
import org.costate.solvers.internal.global.SearchBox;
import org.costate.solvers.internal.global.Starts;
import org.costate.solvers.internal.search.SearchResult;
import org.costate.solvers.internal.search.SolverRun;

/**
 * An evolutionary search of the whole range, on all cores. It needs derivatives only to test its result. Ranges that
 * span decades are searched on a log scale, and for an infinite one it says which part it drew from.
 *
 * <p>The default is differential evolution, whose moves adapt their size and shape. {@link #classic} is the (n+m) search
 * with a fixed spread. {@link Hybrid} reaches more digits than either, for less work.
 */
public final class Evolution implements Solver {

    /** The defaults that the manual gives for the classic search, and for the generations of both. */
    private static final int USUAL_PARENTS = 10;

    private static final int USUAL_CHILDREN = 5;
    private static final double USUAL_SPREAD = 0.1;
    private static final int USUAL_GENERATIONS = 3000;

    /** A move takes a member, an elite one, and the difference of two more. */
    private static final int FEWEST_ADAPTIVE_PARENTS = 4;

    /** A guard against a slip of the finger, which would run out of memory. */
    private static final int MOST_MEMBERS = 100_000;

    private final boolean classic;

    /** These two are 0 where the method is to choose. */
    private final int parents;

    private final int generations;
    private final int children;
    private final double spread;
    private final double targetCost;

    /** Creates the adaptive search. */
    public Evolution() {
        this(false, 0, 0, USUAL_CHILDREN, USUAL_SPREAD, Double.NEGATIVE_INFINITY);
    }

    private Evolution(boolean classic, int parents, int generations, int children, double spread, double targetCost) {
        this.classic = classic;
        this.parents = parents;
        this.generations = generations;
        this.children = children;
        this.spread = spread;
        this.targetCost = targetCost;
    }

    /** Returns the (n+m) search: the best of 10 parents has 5 children, with a spread of a tenth of each range. */
    public static Evolution classic() {
        return new Evolution().withSpread(USUAL_SPREAD);
    }

    /** Sets the number of members that live on from one generation to the next. */
    public Evolution withParents(int count) {
        return new Evolution(
                classic, counted(count, "parents", MOST_MEMBERS), generations, children, spread, targetCost);
    }

    /** Sets the number of children in each generation, and selects the classic search. */
    public Evolution withChildren(int count) {
        return new Evolution(true, parents, generations, counted(count, "children", MOST_MEMBERS), spread, targetCost);
    }

    /** Sets the standard deviation of children as a share of each range, and selects the classic search. */
    public Evolution withSpread(double share) {
        if (!(share > 0 && Double.isFinite(share))) {
            throw new InputException(
                    "the spread is " + share + "; give " + Setting.SPREAD + " a share of the range, such as 0.1");
        }
        return new Evolution(true, parents, generations, children, share, targetCost);
    }

    /** Sets the most generations. */
    public Evolution withGenerations(int count) {
        return new Evolution(
                classic, parents, counted(count, "generations", Integer.MAX_VALUE), children, spread, targetCost);
    }

    /** Sets a cost that is low enough to stop at. */
    public Evolution withTargetCost(double cost) {
        if (!Double.isFinite(cost)) {
            throw new InputException("the target cost is " + cost + "; give " + Setting.TARGET_COST + " a number");
        }
        return new Evolution(classic, parents, generations, children, spread, cost);
    }

    private static int counted(int count, String option, int most) {
        if (count < 1 || count > most) {
            throw new InputException("the number of " + option + " is " + count + "; give a number from 1 to " + most);
        }
        return count;
    }

    @Override
    public Fit solve(Problem problem, Control control) {
        return Driver.solve(problem, control, "evolution", this::minimize, new Hybrid(this));
    }

    private SearchResult minimize(Formulation problem, SolverRun run) {
        PopulationEvaluator evaluator = new PopulationEvaluator(problem, run);
        Population population = populate(new SearchBox(problem, run), evaluator);
        int limit =
                generations > 0 ? generations : run.control().iterationLimit().orElse(USUAL_GENERATIONS);
        SearchResult end = new Generations(population, evaluator.objective(), limit, targetCost).converge();
        return end.status() == Status.CONVERGED
                ? confirm(end, problem, run, evaluator.objective().isNoisyBox())
                : end;
    }

    /** A population also gathers on a plateau, and the range drawn from may be all plateau. A local fit finds that out. */
    private static SearchResult confirm(SearchResult end, Formulation problem, SolverRun run, boolean noisy) {
        Fit local = Solver.automatic().solve(problem.startingAt(end.point()).asSingleStart(), run.inner());
        // Noise makes the lowest cost a matter of luck, so derivatives are the better judge.
        if (!noisy && local.converged() && end.cost() - local.cost() <= Starts.SAME * problem.variance(end.cost())) {
            run.charge(local.effort());
            return end;
        }
        run.absorb(local);
        return SearchResult.of(local)
                .withMessage("the population gathered " + (noisy ? "within the noise" : "where there is no minimum")
                        + ", and " + local.method() + " went on from there; " + local.message());
    }

    /** Runs the coarse search of a hybrid, and returns the members, the best first. */
    List<Member> explore(SearchBox box, Formulation problem, SolverRun run) {
        PopulationEvaluator evaluator = new PopulationEvaluator(problem, run);
        evaluator.relax();
        Population population = populate(box, evaluator);
        int usual = (classic ? 10 : 1) * Math.min(200, 15 + 5 * box.space().size());
        new Generations(population, evaluator.objective(), generations > 0 ? generations : usual, targetCost).explore();
        return population.members();
    }

    private Population populate(SearchBox box, PopulationEvaluator evaluator) {
        SplittableRandom random =
                new SplittableRandom(evaluator.objective().run().control().seed());
        if (classic) {
            return new PlusSelection(box, evaluator, random, parents > 0 ? parents : USUAL_PARENTS, children, spread);
        }
        if (parents > 0 && parents < FEWEST_ADAPTIVE_PARENTS) {
            throw new InputException("the adaptive search moves by differences between parents, and " + parents
                    + " are too few; give " + Setting.PARENTS + " 4 or more, or use " + Setting.EVOLUTION_CLASSIC);
        }
        int size = parents > 0
                ? parents
                : DifferentialEvolution.usualSize(box.space().size());
        return new DifferentialEvolution(box, evaluator, random, size);
    }
}
