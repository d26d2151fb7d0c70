package org.costate.solvers.internal.trust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.noise.NoiseLevel;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Objective;
import org.costate.estimation.internal.objective.Penalties;
import org.costate.estimation.internal.objective.PenaltyTerm;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.costate.solvers.internal.linear.KrylovModel;
import org.costate.solvers.internal.local.RadiusRule;
import org.costate.solvers.internal.local.TrustRegion;
import org.costate.solvers.internal.search.ProblemSize;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.SolverRun;
import org.costate.solvers.internal.search.StoppedException;
import org.costate.solvers.internal.search.Words;

/**
 * Chooses the weights of penalties marked {@code auto}: by the discrepancy principle where the noise is stated, and else
 * by generalized cross-validation. Each weight tried is a whole fit, started from the one before.
 */
public final class PenaltyChoice {
    /** Weights are tried from this many decades above the reference, where a function is all but rigid, downwards. */
    private static final int HIGHEST = 3;

    private static final int LOWEST = -16;

    /** Plain cross-validation now and then follows the noise; charging each unknown a little more is the usual cure. */
    private static final double CHARGE = 1.4;

    /** How many standard errors from its optimum a trial fit may end. */
    private static final double NEAR_ENOUGH = 0.1;

    private record WeightTrial(double[] decades, Formulation fitted, double score) {}

    private final Formulation problem;
    private final SolverRun run;
    private final int[] undecided;
    private final double[] references;
    private final boolean byDiscrepancy;

    private PenaltyChoice(Formulation problem, SolverRun run, int[] undecided) {
        this.problem = problem;
        this.run = run;
        this.undecided = undecided;
        references = new double[undecided.length];
        byDiscrepancy = problem.noiseLevel() == NoiseLevel.STATED && problem.isLeastSquares();
    }

    /** Returns the problem with every weight known, started from the fit that decided them. */
    public static Formulation choose(Formulation problem, Solver explorer, SolverRun run) {
        if (problem.penalties().isEmpty()) {
            return problem;
        }
        int[] undecided = IntStream.range(0, problem.penalties().size())
                .filter(k -> problem.penalties().get(k).origin() == PenaltyTerm.Origin.UNDECIDED)
                .toArray();
        if (undecided.length == 0) {
            return problem;
        }
        if (problem.noiseLevel() == NoiseLevel.FITTED) {
            throw new InputException("a penalty's weight and the size of the noise cannot both be estimated, since"
                    + " they trade against each other; give the penalty a number, or leave out the sd");
        }
        return new PenaltyChoice(problem, run, undecided).choose(explorer);
    }

    private Formulation choose(Solver explorer) {
        // How strongly a function acts is known only near the solution, so a first, smooth fit gets there.
        measureReferences(problem.start());
        Fit rough = explorer.solve(weighted(filled(-2), problem.start()), run.inner());
        run.charge(rough.effort());
        measureReferences(rough.problem().start());
        WeightTrial best = attempt(filled(HIGHEST), Formulation.behind(rough.problem()));
        best = byDiscrepancy ? meetNoise(best) : crossValidate(best);
        return best.fitted();
    }

    private double[] filled(double decade) {
        double[] decades = new double[undecided.length];
        Arrays.fill(decades, decade);
        return decades;
    }

    /** A penalty's reference weight charges for the gentlest wave as much as the data does. */
    private void measureReferences(double[] point) {
        Objective objective = new Objective(problem);
        objective.evaluate(point);
        double[] image = new double[objective.rows()];
        for (int k = 0; k < undecided.length; k++) {
            PenaltyTerm term = problem.penalties().get(undecided[k]);
            double[] times = term.grid().times();
            double[] wave = new double[problem.source().parameters().size()];
            for (int i = 0; i < times.length && times.length > 1; i++) {
                double phase = (times[i] - times[0]) / (times[times.length - 1] - times[0]);
                wave[term.grid().firstUnknown() + i] = Math.cos(Math.PI * phase);
            }
            double roughness = new Penalties(List.of(term.chosen(1)), 0).curvature(wave);
            objective.multiply(
                    Arrays.stream(problem.freePositions())
                            .mapToDouble(j -> wave[j])
                            .toArray(),
                    image);
            double ratio = Vectors.dot(image, image, 0, objective.dataRows()) / roughness;
            references[k] = ratio > 0 && Double.isFinite(ratio) ? ratio : 1;
        }
    }

    private Formulation weighted(double[] decades, double[] start) {
        List<PenaltyTerm> terms = new ArrayList<>(problem.penalties());
        for (int k = 0; k < undecided.length; k++) {
            terms.set(undecided[k], terms.get(undecided[k]).chosen(references[k] * Math.pow(10, decades[k])));
        }
        return problem.withPenalties(terms).startingAt(start);
    }

    private WeightTrial attempt(double[] decades, Formulation from) {
        Formulation fitted = fit(weighted(decades, from.start()));
        try {
            return new WeightTrial(decades, fitted, run.isStopped() ? Double.POSITIVE_INFINITY : score(fitted));
        } catch (ModelFailureException noDerivatives) {
            return new WeightTrial(decades, fitted, Double.POSITIVE_INFINITY);
        }
    }

    /** A score needs no digits, and on a large problem the last ones take most of the sweeps. */
    private Formulation fit(Formulation weighted) {
        if (ProblemSize.prefersJacobian(weighted)) {
            Fit fit = Solver.automatic().solve(weighted.asSingleStart(), run.inner());
            run.charge(fit.effort());
            return Formulation.behind(fit.problem());
        }
        SolverRun inner = new SolverRun(run.inner());
        ScaledObjective scaled = ScaledObjective.onAllThreads(weighted, inner);
        KrylovModel model = new KrylovModel(scaled, true);
        try {
            return weighted.startingAt(new TrustRegion(scaled, model, new RadiusRule(model), 0)
                    .descendRoughly(scaled.coordinates().start(), NEAR_ENOUGH));
        } catch (StoppedException stopped) {
            return weighted;
        } finally {
            run.charge(inner.journal("").effort());
        }
    }

    /** Returns the mean squared residual for the discrepancy principle, and else the cross-validation score. */
    private double score(Formulation fitted) {
        ScaledObjective scaled = new ScaledObjective(fitted, SolverRun.until(() -> false));
        double[] position = scaled.coordinates().start();
        scaled.evaluate(position);
        double[] residuals = scaled.residuals();
        double meanSquare =
                Vectors.dot(residuals, residuals, 0, scaled.unscaled().dataRows()) / fitted.points();
        if (byDiscrepancy) {
            return meanSquare;
        }
        double spent = ProblemSize.prefersJacobian(fitted)
                ? new Information(
                                scaled,
                                scaled.coordinates().onBounds(fitted.start()),
                                fitted.start(),
                                scaled.evaluate(position))
                        .effectiveUnknowns()
                : new KrylovModel(scaled).effectiveUnknowns(position);
        double left = 1 - CHARGE * spent / fitted.points();
        return left > 0 ? meanSquare / (left * left) : Double.POSITIVE_INFINITY;
    }

    /** Finds the largest weight at which the residuals are no larger than the stated noise. */
    private WeightTrial meetNoise(WeightTrial stiffest) {
        WeightTrial above = stiffest;
        WeightTrial below = stiffest;
        while (below.score() > 1 && !run.isStopped()) {
            boolean levelling = below.decades()[0] < -3 && below.score() > 0.999 * above.score();
            if (below.decades()[0] <= LOWEST || levelling) {
                return giveUpOnNoise(stiffest, below.score());
            }
            above = below;
            below = attempt(filled(above.decades()[0] - 1), above.fitted());
        }
        while (above.decades()[0] - below.decades()[0] > 0.01 && !run.isStopped()) {
            WeightTrial middle = attempt(filled((above.decades()[0] + below.decades()[0]) / 2), below.fitted());
            above = middle.score() > 1 ? middle : above;
            below = middle.score() > 1 ? below : middle;
        }
        return below;
    }

    private WeightTrial giveUpOnNoise(WeightTrial stiffest, double meanSquare) {
        run.warn(
                "penalty-weight",
                "at any weight of the penalty the residuals stay at " + Words.brief(Math.sqrt(meanSquare))
                        + " times the sd, so cross-validation chose it; check the sd, or use more knots");
        PenaltyChoice other = new PenaltyChoice(this);
        return other.crossValidate(other.attempt(stiffest.decades(), stiffest.fitted()));
    }

    private PenaltyChoice(PenaltyChoice failed) {
        problem = failed.problem;
        run = failed.run;
        undecided = failed.undecided;
        references = failed.references;
        byDiscrepancy = false;
    }

    /** Lowers all weights together until the score rises again, and then refines each in turn. */
    private WeightTrial crossValidate(WeightTrial stiffest) {
        WeightTrial best = stiffest;
        WeightTrial last = stiffest;
        for (int decade = HIGHEST - 1; decade >= LOWEST && !run.isStopped(); decade--) {
            last = attempt(filled(decade), last.fitted());
            best = last.score() < best.score() ? last : best;
            if (decade < -3 && decade <= best.decades()[0] - 2) {
                break;
            }
        }
        for (double stride = undecided.length > 1 ? 2 : 0.5; stride > 0.1; stride /= 2) {
            for (int k = 0; k < undecided.length; k++) {
                best = slide(slide(best, k, stride), k, -stride);
            }
        }
        return best;
    }

    private WeightTrial slide(WeightTrial from, int term, double stride) {
        WeightTrial best = from;
        while (!run.isStopped()) {
            double[] decades = best.decades().clone();
            decades[term] += stride;
            if (decades[term] > HIGHEST || decades[term] < LOWEST) {
                break;
            }
            WeightTrial next = attempt(decades, best.fitted());
            if (!(next.score() < (1 - 1e-5) * best.score())) {
                break;
            }
            best = next;
        }
        return best;
    }
}
