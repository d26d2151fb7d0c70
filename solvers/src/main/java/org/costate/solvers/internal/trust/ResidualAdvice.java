package org.costate.solvers.internal.trust;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.core.Warning;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.kalman.KalmanSource;
import org.costate.estimation.internal.noise.CountNoise;
import org.costate.estimation.internal.noise.NoiseLevel;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Names;
import org.costate.solvers.Outlier;
import org.costate.solvers.internal.search.Words;

/** The warnings that the {@link ResidualChecks} give rise to, each with what to do about it. */
final class ResidualAdvice {
    private static final int MOST_OUTLIERS_NAMED = 5;

    private final Diagnosis diagnosis;
    private final Formulation problem;
    private final ResidualChecks checks;
    private final List<Warning> warnings = new ArrayList<>();

    private ResidualAdvice(Diagnosis diagnosis) {
        this.diagnosis = diagnosis;
        problem = diagnosis.problem();
        checks = diagnosis.checks();
    }

    /** Returns the warnings. If the fit is suspect, no measurement is blamed for lying far from it. */
    static List<Warning> on(Diagnosis diagnosis, boolean suspect) {
        ResidualAdvice advice = new ResidualAdvice(diagnosis);
        advice.onCorrelation();
        if (!suspect) {
            advice.onOutliers();
        }
        advice.onNoiseLevel();
        return advice.warnings;
    }

    private void warn(String code, String message) {
        warnings.add(new Warning(code, message));
    }

    private void onCorrelation() {
        Map<String, Double> correlated = checks.correlated();
        Map<String, Integer> patterned = correlated.isEmpty() ? checks.patterned() : Map.of();
        if (!correlated.isEmpty()) {
            warn(
                    "correlated-residuals",
                    "the residuals of " + withFigures(correlated, " from one point to the next")
                            + " are correlated, so the classical errors and the intervals are likely too small; "
                            + remedy());
        } else if (patterned.isEmpty() && checks.whiteness().fails()) {
            warn(
                    "correlated-residuals",
                    "the residuals are correlated over several points (the chance that white noise looks so is "
                            + (checks.whiteness().chance() < 1e-6
                                    ? "under 1e-6"
                                    : Words.brief(checks.whiteness().chance()))
                            + "), so the classical errors and the intervals may be too small; " + remedy());
        }
        patterned.forEach((series, lag) -> warn(
                "patterned-residuals",
                "the residuals of " + series + " resemble those " + lag
                        + " points earlier, so the errors may be too small; " + remedy() + ", such as a daily cycle"));
    }

    private String remedy() {
        double worst = Stream.concat(diagnosis.unknowns().stream(), diagnosis.reports().stream())
                .mapToDouble(estimate -> estimate.robustStandardError() / estimate.standardError())
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        return (worst > 1
                        ? "quote the robust errors, which are up to " + Words.brief(worst) + " times larger, and "
                        : "")
                + "look for what the model leaves out";
    }

    private static String withFigures(Map<String, Double> figures, String meaning) {
        List<String> parts = new ArrayList<>();
        figures.forEach((name, figure) ->
                parts.add(name + " (" + Words.brief(figure) + (parts.isEmpty() ? meaning : "") + ")"));
        return Names.list(parts);
    }

    private void onOutliers() {
        List<Outlier> outliers = problem.series().stream()
                .flatMap(points -> checks.outliers(points).stream())
                .sorted(Comparator.comparingDouble(Outlier::size).reversed())
                .toList();
        if (outliers.isEmpty()) {
            return;
        }
        String places = outliers.stream()
                .limit(MOST_OUTLIERS_NAMED)
                .map(outlier -> outlier.file() + ":" + outlier.line() + " (" + Words.brief(outlier.size()) + " sd)")
                .collect(Collectors.joining(", "));
        warn(
                "outliers",
                Words.count(outliers.size(), "point") + " far from the model: " + places
                        + (outliers.size() > MOST_OUTLIERS_NAMED ? " and more" : "") + "; "
                        + outlierRemedy());
    }

    private String outlierRemedy() {
        if (problem.loss().isRobust()) {
            return "the " + problem.loss() + " loss limits the harm";
        }
        if (!problem.isLikelihood()) {
            return "check the data there, or fit with " + Setting.LOSS.to("huber");
        }
        if (KalmanSource.isBehind(problem)) {
            // The filter takes no noise but the normal one.
            return "check the data there, and empty the cells that are wrong";
        }
        return "check the data there, or take noise with heavier tails, such as "
                + (hasCounts() ? "`negbinomial`" : "`student 4`");
    }

    private boolean hasCounts() {
        return problem.series().stream().anyMatch(points -> points.series().noise() instanceof CountNoise);
    }

    private void onNoiseLevel() {
        Map<String, Double> misjudged = problem.loss().isRobust()
                ? Map.of()
                : checks.misjudged(diagnosis.noise().variance());
        if (misjudged.isEmpty()) {
            return;
        }
        if (problem.series().stream()
                .anyMatch(points -> points.series().noise() instanceof CountNoise
                        && misjudged.containsKey(points.series().name()))) {
            warn(
                    "noise-mismatch",
                    "the residuals of " + withFigures(misjudged, " times as large")
                            + " do not match the spread of such counts, on which the standard errors rest; check the model, and if"
                            + " they scatter more, write `negbinomial size`, with the size as a parameter");
        } else if (problem.noiseLevel() != NoiseLevel.UNSTATED) {
            warn(
                    "noise-mismatch",
                    "the residuals of " + withFigures(misjudged, " times as large")
                            + " do not match the sd, on which the standard errors rest; check the sd and the model, or give the"
                            + " series an sd of its own that is a parameter");
        } else {
            warn(
                    "noise-mismatch",
                    "the standard errors take all series as equally noisy, but the residuals of "
                            + withFigures(misjudged, " times the common size")
                            + " are not; give each series an sd, which may"
                            + " be a parameter");
        }
    }
}
