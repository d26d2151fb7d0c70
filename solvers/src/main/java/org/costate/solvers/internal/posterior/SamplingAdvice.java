package org.costate.solvers.internal.posterior;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.costate.core.Parameter;
import org.costate.core.Warning;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Names;
import org.costate.solvers.Fit;
import org.costate.solvers.Marginal;
import org.costate.solvers.SamplingStatus;
import org.costate.solvers.internal.density.Mode;
import org.costate.solvers.internal.density.NoiseLevelSource;
import org.costate.solvers.internal.density.OpenTails;
import org.costate.solvers.internal.density.PosteriorDensity;
import org.costate.solvers.internal.nuts.Chain;
import org.costate.solvers.internal.nuts.Draw.Ending;
import org.costate.solvers.internal.search.Words;

/**
 * Collects what is wrong with a run, each with what to do. A fault forbids trust, and the gravest one is the verdict. The
 * others, and what only calls for care, are warnings.
 */
final class SamplingAdvice {
    /** Vehtari and others ask for these. */
    private static final double GOOD_R_HAT = 1.01;

    private static final double GOOD_SIZE = 400;

    /** Four good chains of that size pass 1.01 only half of the time, and 1.02 nearly always. */
    private static final double WORST_R_HAT = 1.02;

    /** Below this a mean is off by a tenth of a standard deviation, and the diagnostics themselves are unsure. */
    private static final double LEAST_SIZE = 100;

    /** Divergences in more than this share of the draws mark a region that could move the end of a 95% interval. */
    private static final double NOTABLE_SHARE = 0.01;

    /** An interval that ends within this share of its width from a bound is shaped by that bound. */
    private static final double NEAR_BOUND = 0.05;

    private static final Map<String, String> OF_RESIDUALS = Map.of(
            "correlated-residuals",
            "the residuals of the fit are correlated, but the posterior takes them as independent, so it is likely too"
                    + " narrow; look for what the model leaves out, or give its states process noise",
            "patterned-residuals",
            "the residuals of the fit repeat a pattern, so the posterior may be too narrow; look for what the model leaves out",
            "noise-mismatch",
            "the residuals of the fit do not match the noise on which the posterior rests; check the model, or give each"
                    + " series an sd of its own that is a parameter",
            "outliers",
            "some points lie far from the fit, and pull the posterior; `fit` names them. Check them, or take noise with"
                    + " heavier tails");

    private final SamplingPlan plan;
    private final Map<SamplingStatus, String> faults = new EnumMap<>(SamplingStatus.class);
    private final List<Warning> cautions = new ArrayList<>();
    private String passed = "";

    SamplingAdvice(SamplingPlan plan) {
        this.plan = plan;
    }

    /** Draws are only as good as the noise model, which the fit has checked against its residuals. */
    void onFit(Fit fit) {
        cautions.addAll(Formulation.behind(fit.problem()).source().warnings());
        fit.warnings().stream().map(Warning::code).distinct().forEach(code -> {
            String words = OF_RESIDUALS.get(code);
            if (words != null) {
                cautions.add(new Warning(code, words));
            }
        });
    }

    void onStop(SamplingStatus stop) {
        faults.put(stop, stop == SamplingStatus.TIME_LIMIT ? "the time ran out" : "the run was cancelled");
    }

    void onOpenTails(List<OpenTails.Tail> tails, Formulation problem) {
        List<String> ways = tails.stream()
                .map(tail -> problem.unknowns().get(tail.unknown()).name() + " goes to "
                        + (tail.end() == 0 ? "0" : tail.end() < 0 ? "-inf" : "inf"))
                .toList();
        boolean ofLevel = NoiseLevelSource.isLevel(problem, tails.get(0).unknown());
        faults.put(
                SamplingStatus.IMPROPER,
                "the posterior does not die away as " + (ofLevel ? ways.get(0) : Names.list(ways))
                        + ", so it is improper, and there is nothing to draw from. "
                        + (ofLevel
                                ? "The data is too little or too exact to show its noise; give `observe` an `sd`"
                                : "The data sets no limit there; give a prior or a bound, or hold an unknown with "
                                        + Setting.FIX));
    }

    /** Only a chain that passes between two modes can weigh them. R-hat sees if too few do, but not if none is there. */
    void onModes(List<Mode> modes, List<Chain> chains, PosteriorDensity density) {
        Mode first = modes.get(0);
        Mode other = modes.stream()
                .skip(1)
                .filter(mode -> chains.stream().noneMatch(chain -> visits(chain, first) && visits(chain, mode)))
                .findFirst()
                .orElse(null);
        if (other == null) {
            return;
        }
        int widest = IntStream.range(0, density.size())
                .boxed()
                .max(Comparator.comparingDouble(j -> Math.pow(first.position()[j] - other.position()[j], 2)
                        / (first.metric().covariance(j, j) + other.metric().covariance(j, j))))
                .orElseThrow();
        faults.put(
                SamplingStatus.CHAINS_DISAGREE,
                "the posterior has " + modes.size()
                        + " modes, and no chain passes between two of them, so the draws"
                        + " cannot weigh them. "
                        + density.problem().unknowns().get(widest).name() + " is near "
                        + Words.brief(density.transforms().point(first.position())[widest])
                        + " at the heaviest, and near "
                        + Words.brief(density.transforms().point(other.position())[widest]) + " at one with roughly "
                        + Numbers.rounded(Math.exp(other.logMass() - first.logMass()), 1)
                        + " times its mass; choose with bounds or a prior, or sample each within its own bounds");
    }

    private static boolean visits(Chain chain, Mode mode) {
        return chain.draws().stream().anyMatch(draw -> mode.covers(draw.position()));
    }

    void onDraws(Draws draws, List<PosteriorDensity> densities) {
        if (draws.total() == 0) {
            faults.replaceAll((status, words) -> isStop(status) ? words + " before there was any draw" : words);
            return;
        }
        faults.replaceAll((status, words) -> isStop(status) ? words + "; these are the draws so far" : words);
        onAgreement(draws);
        onDivergences(draws);
        onTrajectories(draws, densities);
        onBounds(draws, densities.get(0));
    }

    private static boolean isStop(SamplingStatus status) {
        return status == SamplingStatus.TIME_LIMIT || status == SamplingStatus.CANCELLED;
    }

    /** An unknown that never moved has no figures, and counts as the worst. A report with none is a constant. */
    private void onAgreement(Draws draws) {
        int unknowns = draws.problem().unknowns().size();
        List<Marginal> judged = IntStream.range(0, draws.marginals().size())
                .filter(k ->
                        k < unknowns || !Double.isNaN(draws.marginals().get(k).rHat()))
                .mapToObj(draws.marginals()::get)
                .toList();
        ToDoubleFunction<Marginal> size = one -> Double.isNaN(one.ess()) ? 0 : Math.min(one.ess(), one.essTail());
        double rHat = judged.stream().mapToDouble(Marginal::rHat).max().orElseThrow();
        double least = judged.stream().mapToDouble(size).min().orElseThrow();
        if (rHat > GOOD_R_HAT) {
            note(
                    rHat > WORST_R_HAT,
                    SamplingStatus.CHAINS_DISAGREE,
                    "the chains disagree on " + names(judged, one -> one.rHat() > GOOD_R_HAT) + ": R-hat reaches "
                            + decimals(rHat) + ", and should be under " + GOOD_R_HAT + "; raise " + Setting.DRAWS
                            + " and " + Setting.SAMPLER_WARM_UP
                            + ". If it stays, the posterior has several modes, or a long"
                            + " ridge or plateau that priors would cut short");
        }
        if (least < GOOD_SIZE) {
            note(
                    least < LEAST_SIZE,
                    SamplingStatus.TOO_FEW_DRAWS,
                    "the draws of " + names(judged, one -> size.applyAsDouble(one) < GOOD_SIZE)
                            + " are worth as few as "
                            + (long) least + " independent ones, and an interval needs " + (long) GOOD_SIZE + "; raise "
                            + Setting.DRAWS);
        }
        passed = "R-hat is at most " + decimals(rHat) + ", and the draws are worth at least " + (long) least
                + " independent ones";
    }

    private static String decimals(double rHat) {
        return String.format(Locale.ROOT, "%.3f", rHat);
    }

    private static String names(List<Marginal> marginals, Predicate<Marginal> test) {
        return Names.list(marginals.stream().filter(test).map(Marginal::name).toList());
    }

    private void onDivergences(Draws draws) {
        int count = draws.count(Ending.DIVERGENCE);
        if (count > 0) {
            note(
                    count > NOTABLE_SHARE * draws.total(),
                    SamplingStatus.DIVERGENT,
                    count + " of " + draws.total()
                            + " trajectories diverged where the posterior bends sharply, so a part of"
                            + " it may be missing; try "
                            + Setting.ACCEPTANCE.to(
                                    plan.acceptance() < 0.95 ? 0.95 : plan.acceptance() < 0.99 ? 0.99 : 0.999)
                            + ". If they stay, give priors to what the data hardly determines");
        }
    }

    private void note(boolean grave, SamplingStatus fault, String words) {
        if (grave) {
            faults.putIfAbsent(fault, words);
        } else {
            cautions.add(new Warning(fault.toString(), words));
        }
    }

    private void onTrajectories(Draws draws, List<PosteriorDensity> densities) {
        int failed = draws.count(Ending.NO_DENSITY);
        if (failed > 0) {
            String example = densities.stream()
                    .map(PosteriorDensity::failure)
                    .filter(failure -> !failure.isEmpty())
                    .findFirst()
                    .orElse("a parameter overflowed");
            cautions.add(new Warning(
                    "model-failure",
                    failed + " of " + draws.total()
                            + " trajectories ended where the model fails, and such points count as"
                            + " impossible. If they are not, the posterior is cut short. One was: " + example));
        }
        int cut = draws.count(Ending.DEPTH_LIMIT);
        if (cut > NOTABLE_SHARE * draws.total()) {
            cautions.add(
                    new Warning(
                            "long-trajectories",
                            cut + " of " + draws.total()
                                    + " trajectories were cut off at 1023 steps, which costs time but adds no"
                                    + " bias; the posterior has a narrow, bent valley, which priors or other parameters would open"));
        }
    }

    /** With no prior the bounds stand for one. A bound of 0 is nature's, and no choice. */
    private void onBounds(Draws draws, PosteriorDensity density) {
        List<String> leaning = new ArrayList<>();
        for (int j = 0; j < density.size(); j++) {
            Parameter unknown = draws.problem().unknowns().get(j);
            DoubleUnaryOperator scale = unknown.hasLogScale() ? Math::log : value -> value;
            double low = scale.applyAsDouble(draws.marginals().get(j).lower95());
            double high = scale.applyAsDouble(draws.marginals().get(j).upper95());
            double near = NEAR_BOUND * (high - low);
            boolean atLower = (unknown.hasLogScale() || !unknown.isLogarithmic())
                    && unknown.lower() != 0
                    && low - scale.applyAsDouble(unknown.lower()) < near;
            boolean atUpper = unknown.upper() != 0 && scale.applyAsDouble(unknown.upper()) - high < near;
            if (!density.hasPrior(j) && (atLower || atUpper)) {
                leaning.add(unknown.name());
            }
        }
        if (!leaning.isEmpty()) {
            cautions.add(
                    new Warning(
                            "at-bound",
                            "the posterior of " + Names.list(leaning)
                                    + " reaches a bound, so its figures depend on that bound and"
                                    + " on whether it is marked `log`; make sure that both say what you know, or give a prior"));
        }
    }

    /** Draws that were cut short are expected to fail the other checks. */
    SamplingStatus status() {
        return faults.keySet().stream()
                .min(Comparator.comparing(status -> !isStop(status)))
                .orElse(SamplingStatus.CONVERGED);
    }

    String message() {
        return faults.getOrDefault(status(), passed);
    }

    List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>();
        faults.forEach((fault, words) -> {
            if (fault != status()) {
                warnings.add(new Warning(fault.toString(), words));
            }
        });
        warnings.addAll(cautions);
        return List.copyOf(warnings);
    }
}
