package org.costate.solvers;

import org.costate.core.InputException;
import org.costate.core.Problem;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.internal.blackbox.BroydenDescent;
import org.costate.solvers.internal.blackbox.DifferencedResiduals;
import org.costate.solvers.internal.linear.DenseModel;
import org.costate.solvers.internal.linear.Scaling;
import org.costate.solvers.internal.local.GainRatioRule;
import org.costate.solvers.internal.local.LocalSearch;
import org.costate.solvers.internal.local.RadiusRule;
import org.costate.solvers.internal.local.SecantRule;
import org.costate.solvers.internal.local.StepRule;
import org.costate.solvers.internal.local.TrustRegion;
import org.costate.solvers.internal.search.ProblemSize;
import org.costate.solvers.internal.search.ScaledObjective;

/**
 * The Levenberg-Marquardt method with bounds, the solver to try first. Each step minimizes ‖ρ + Jδ‖² + λ‖Dδ‖² within
 * the bounds, by QR and an active set.
 *
 * <p>By default D holds the lengths of J's columns, λ follows from a trust region, and the search goes on to six
 * digits. The options replace each of these with a textbook rule.
 */
public final class LevenbergMarquardt implements Solver {
    /** Beyond this the Jacobian and the system of each step take most of the memory. */
    private static final int BYTES_FOR_EACH_ENTRY = 20;

    private final boolean spectralDamping;
    private final boolean gainRatio;
    private final boolean scaledByStart;
    private final double gradientReduction;

    /** Creates the solver with its defaults. */
    public LevenbergMarquardt() {
        this(false, false, false, 0);
    }

    private LevenbergMarquardt(
            boolean spectralDamping, boolean gainRatio, boolean scaledByStart, double gradientReduction) {
        this.spectralDamping = spectralDamping;
        this.gainRatio = gainRatio;
        this.scaledByStart = scaledByStart;
        this.gradientReduction = gradientReduction;
    }

    /** Takes the first λ from the eigenvalues of JᵀJ: the least that brings its condition number down to 1e5. */
    public LevenbergMarquardt withSpectralFirstDamping() {
        return new LevenbergMarquardt(true, gainRatio, scaledByStart, gradientReduction);
    }

    /** Multiplies λ by 10 after a step that gains under 25% of the predicted fall, and divides it by 15 over 75%. */
    public LevenbergMarquardt withGainRatioDamping() {
        return new LevenbergMarquardt(spectralDamping, true, scaledByStart, gradientReduction);
    }

    /** Measures each unknown's step against its start, or against 1 where that is 0. */
    public LevenbergMarquardt withScalingByStart() {
        return new LevenbergMarquardt(spectralDamping, gainRatio, true, gradientReduction);
    }

    /**
     * Stops once the projected gradient has fallen to this share of its first length. From a poor start that may be far
     * from the optimum, and the status is then {@link Status#TARGET_REACHED}.
     */
    public LevenbergMarquardt withRelativeGradientStop(double share) {
        if (!(share > 0 && share < 1)) {
            throw new InputException("the relative gradient is " + share + "; give " + Setting.RELATIVE_GRADIENT
                    + " a value between 0 and 1, such as 1e-3");
        }
        return new LevenbergMarquardt(spectralDamping, gainRatio, scaledByStart, share);
    }

    @Override
    public Fit solve(Problem problem, Control control) {
        long entries = ProblemSize.entries(Formulation.behind(problem));
        long square = (long) problem.unknowns().size() * problem.unknowns().size();
        if (Double.BYTES * entries + BYTES_FOR_EACH_ENTRY * square
                > 0.8 * Runtime.getRuntime().maxMemory()) {
            throw new InputException("the Jacobian of " + problem.points() + " points and "
                    + problem.unknowns().size()
                    + " unknowns does not fit in memory; use " + Setting.METHOD_QUASILINEAR + ", which forms none");
        }
        return Driver.descend(problem, control, "lm", this, this::search);
    }

    LocalSearch search(ScaledObjective objective) {
        DenseModel model = new DenseModel(objective, scaledByStart ? Scaling.BY_START : Scaling.BY_EFFECT);
        LocalSearch search = new TrustRegion(objective, model, rule(objective, model), gradientReduction);
        boolean textbook = spectralDamping || gainRatio || scaledByStart || gradientReduction > 0;
        return !textbook && objective.unscaled().model() instanceof DifferencedResiduals box
                ? new BroydenDescent(objective, box, model, search)
                : search;
    }

    private StepRule rule(ScaledObjective objective, DenseModel model) {
        return gainRatio
                ? new GainRatioRule(model, spectralDamping)
                : new SecantRule(objective, model, radiusRule(model));
    }

    private RadiusRule radiusRule(DenseModel model) {
        if (spectralDamping) {
            return new RadiusRule(model, residualNorm -> {
                double[] step = new double[model.gradient().length];
                model.dampedStep(GainRatioRule.spectralDamping(model.singularValues()), step);
                return model.length(step);
            });
        }
        return scaledByStart ? new RadiusRule(model, residualNorm -> 1) : new RadiusRule(model);
    }
}
