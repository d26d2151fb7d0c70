package org.costate.solvers.internal.trust;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.costate.core.Parameter;
import org.costate.core.Warning;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.noise.PriorDensity;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Names;
import org.costate.estimation.internal.objective.PriorTerm;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.solvers.Estimate;
import org.costate.solvers.Status;
import org.costate.solvers.internal.search.Baseline;
import org.costate.solvers.internal.search.Words;

/** The warnings that a diagnosis gives rise to, each with what to do about it. */
final class Advice {
    /** A prior decides a parameter if it gives this share of the information, or moves it by so many standard errors. */
    private static final double DECISIVE_SHARE = 0.5;

    private static final double DECISIVE_MOVE = 1;

    private final Diagnosis diagnosis;
    private final Formulation problem;
    private final List<Warning> warnings = new ArrayList<>();

    /** Whether the point is no optimum or a poor one, so that what it shows says little of the data. */
    private final boolean suspect;

    private Advice(Diagnosis diagnosis, boolean suspect) {
        this.suspect = suspect;
        this.diagnosis = diagnosis;
        this.problem = diagnosis.problem();
    }

    static List<Warning> on(Diagnosis diagnosis, Status status) {
        if (status.isInterrupted()) {
            return List.of();
        }
        Baseline baseline = diagnosis.baseline();
        boolean poor =
                baseline.isWorseThanMean() && !diagnosis.problem().unknowns().isEmpty();
        Advice advice = new Advice(diagnosis, poor || status != Status.CONVERGED);
        if (poor && status == Status.CONVERGED) {
            advice.warn(
                    "poor-fit",
                    "the model explains less than the mean of the data does (R^2 is "
                            + Words.brief(baseline.explained())
                            + "), so the estimates mean little; check the model, its units and bounds, or start nearer the data");
        }
        advice.onCounts();
        advice.onBounds();
        diagnosis.information().ifPresent(advice::onIdentifiability);
        if (status == Status.CONVERGED) {
            advice.onOptimum();
        }
        if (diagnosis.ranOutOfTime()) {
            advice.warn(
                    "not-diagnosed",
                    "the time ran out after the search, so some standard errors or checks are missing; raise "
                            + Setting.TIME_LIMIT);
        }
        return advice.warnings;
    }

    private void onOptimum() {
        onWideIntervals();
        diagnosis.information().ifPresent(this::onPenalties);
        diagnosis.information().ifPresent(this::onPriors);
        if (Double.isNaN(diagnosis.objective().sumOfSquares())) {
            return;
        }
        warnings.addAll(ResidualAdvice.on(diagnosis, suspect));
    }

    private void warn(String code, String message) {
        warnings.add(new Warning(code, message));
    }

    private List<String> names(IntPredicate test) {
        return IntStream.range(0, problem.unknowns().size())
                .filter(test)
                .mapToObj(j -> problem.unknowns().get(j).name())
                .toList();
    }

    private void onCounts() {
        int unknowns =
                names(j -> problem.penalties().isEmpty() || !problem.isKnot(j)).size();
        int priors = names(j -> priorOf(j).isPresent()).size();
        String counts = Words.count(problem.points(), "point") + " for " + Words.count(unknowns, "unknown");
        if (problem.points() + priors < unknowns) {
            warn(
                    "too-few-points",
                    "the data has only " + counts + "; measure more, fix some with " + Setting.FIX + ", or give a"
                            + " function fewer knots or a penalty");
        } else if (problem.points() <= unknowns
                && Double.isNaN(diagnosis.noise().quantile())) {
            warn(
                    "too-few-points",
                    "with " + counts + " none is left to show the noise, so there are no standard"
                            + " errors; measure more, or state each sd");
        }
        if (!diagnosis.obstacle().isEmpty()) {
            warn(
                    "not-diagnosed",
                    "there are no standard errors, and identifiability was not checked: " + diagnosis.obstacle());
        }
    }

    private void onBounds() {
        List<String> held = names(j -> diagnosis.unknowns().get(j).atBound()
                && !isAtEndOfPrior(j)
                && problem.unknowns().get(j).lower() < problem.unknowns().get(j).upper());
        if (held.size() == 1) {
            Parameter unknown = problem.unknowns().get(problem.indexOf(held.get(0)));
            double value = unknown.start() >= unknown.upper() ? unknown.upper() : unknown.lower();
            warn(
                    "at-bound",
                    held.get(0) + " is at its bound, " + Words.brief(value) + ", so it has no standard error"
                            + " and the others take it as known; widen the bound, or fix it if the value is meant");
        } else if (!held.isEmpty()) {
            warn(
                    "at-bound",
                    Names.list(held) + " are at their bounds, so they have no standard errors and the others"
                            + " take them as known; widen the bounds, or fix them if the values are meant");
        }
    }

    private void onIdentifiability(Information information) {
        List<String> idle = names(information::hasNoEffect);
        if (!idle.isEmpty()) {
            warn(
                    "not-identifiable",
                    Names.list(idle) + (idle.size() == 1 ? " has" : " have")
                            + " no effect on the fitted data at this point, so the value shown means nothing; use "
                            + Setting.FIX + ", give"
                            + " other starts or bounds, or measure something that depends on it");
        }
        for (String sentence : describeCombinations(information)) {
            warn("not-identifiable", sentence);
        }
    }

    /** Names every unknown that acts, and is marked as not identifiable. Only at a good optimum is the data blamed. */
    private List<String> describeCombinations(Information information) {
        List<String> tied = names(j -> !information.hasNoEffect(j) && !information.determines(j));
        if (tied.isEmpty()) {
            return List.of();
        }
        String plainly = Names.list(tied) + " cannot be told apart at this point";
        if (suspect) {
            return List.of(plainly + ", which is no good optimum; try other starts, and if that stays so, fix one with "
                    + Setting.FIX);
        }
        return diagnosis
                .inTime(() -> new Combinations(problem, diagnosis.objective(), information).describe())
                .orElse(List.of(plainly));
    }

    /** A linear interval is no guide once it covers the whole range, or is so wide that the model bends within it. */
    private void onWideIntervals() {

        List<String> vague = names(j -> {
            Estimate estimate = diagnosis.unknowns().get(j);
            Parameter unknown = problem.unknowns().get(j);
            boolean whole = estimate.lower95() <= unknown.lower() && estimate.upper95() >= unknown.upper();
            boolean wide = diagnosis.noise().quantile() * estimate.standardError() > Math.abs(estimate.value());
            return !problem.isKnot(j) && (whole || (wide && !diagnosis.isLinear(j)));
        });
        if (!vague.isEmpty()) {
            warn(
                    "poorly-determined",
                    (suspect ? "this fit says little about " : "the data says little about ") + Names.list(vague)
                            + ", and a standard error this"
                            + " large is only a rough guide; profile the likelihood, or measure more");
        }
    }

    /** Where a function can make up for a parameter, only its penalty gives that parameter a value and an error. */
    private void onPenalties(Information information) {
        List<String> decided = names(j -> !problem.penalties().isEmpty()
                && !problem.isKnot(j)
                && diagnosis.unknowns().get(j).standardError() > 0
                && diagnosis.objective().penaltyCurvature(information.leastCostlyMove(j)) > 0.5);
        if (!decided.isEmpty()) {
            warn(
                    "penalty-decides",
                    "an unknown function can make up for " + Names.list(decided) + ", so the value and the error"
                            + " come more from the penalty than from the data; use " + Setting.FIX
                            + ", or measure something else");
        }
    }

    private Optional<PriorDensity> priorOf(int j) {
        return problem.source().priors().stream()
                .filter(prior -> prior.parameter() == problem.freePositions()[j])
                .map(ResidualSource.ParameterPrior::density)
                .findFirst();
    }

    private boolean isAtEndOfPrior(int j) {
        Parameter unknown = problem.unknowns().get(j);
        return diagnosis.unknowns().get(j).atBound()
                && priorOf(j)
                        .filter(prior -> unknown.start() >= unknown.upper()
                                ? prior.upper() == unknown.upper()
                                : prior.lower() == unknown.lower())
                        .isPresent();
    }

    /** A parameter with no prior of its own may be decided by that of another, from which the data cannot tell it. */
    private void onPriors(Information information) {
        PriorTerm priors = diagnosis.objective().priors();
        List<String> decided = new ArrayList<>();
        for (int j = 0;
                j < problem.unknowns().size() && !problem.source().priors().isEmpty();
                j++) {
            Estimate estimate = diagnosis.unknowns().get(j);
            if (isAtEndOfPrior(j)) {
                decided.add(estimate.name() + " (which lies at an end of its prior, and so has no standard error)");
            } else if (estimate.standardError() > 0 && !problem.isKnot(j)) {
                double[] move = information.leastCostlyMove(j);
                double share = priors.curvature(move);
                double pull = Math.abs(priors.slope(move));
                if (share > DECISIVE_SHARE) {
                    decided.add(estimate.name() + " (" + Math.round(100 * share) + "% of the information)");
                } else if (pull > DECISIVE_MOVE * (1 - share)) {
                    decided.add(
                            estimate.name() + " (moved by " + Words.brief(pull / (1 - share)) + " standard errors)");
                }
            }
        }
        if (!decided.isEmpty()) {
            warn(
                    "prior-decides",
                    "a prior, more than the data, decides " + Names.list(decided)
                            + "; say so when you quote the result, and see what another prior gives");
        }
    }
}
