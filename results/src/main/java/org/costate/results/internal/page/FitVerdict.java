package org.costate.results.internal.page;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.costate.results.internal.page.Verdict.Tone;
import org.costate.results.internal.text.Digits;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.solvers.Profile;
import org.costate.solvers.SeriesFit;

/** How far a fit can be trusted, in plain words. */
final class FitVerdict {
    /** Below this R², a converged fit is no good news. */
    private static final double POOR = 0.5;

    /** What to say of a warning in the headline, the gravest first. */
    private static final List<Map.Entry<String, String>> RESERVATIONS = List.of(
            Map.entry("poor-fit", "the model explains less than the mean"),
            Map.entry("not-identifiable", "the data does not determine every unknown"),
            Map.entry("too-few-points", "there is too little data to judge it"),
            Map.entry("several-optima", "other values fit about as well"),
            Map.entry("penalty-decides", "a penalty, not the data, decides some parameters"),
            Map.entry("prior-decides", "a prior, not the data, decides some parameters"),
            Map.entry("poorly-determined", "the data says little about some parameters"),
            Map.entry("correlated-residuals", "its intervals are likely too narrow"),
            Map.entry("patterned-residuals", "its misses follow a pattern"),
            Map.entry("noise-mismatch", "the noise is not as it assumed"),
            Map.entry("outliers", "not every measurement agrees with it"));

    private final Fit fit;
    private final List<String> remarks;

    private FitVerdict(Fit fit, List<String> remarks) {
        this.fit = fit;
        this.remarks = remarks;
    }

    static Verdict of(Fit fit, List<String> remarks) {
        FitVerdict verdict = new FitVerdict(fit, remarks);
        return switch (fit.status()) {
            case CONVERGED -> verdict.ofConverged();
            case TARGET_REACHED -> verdict.saying(Tone.CAUTION, "The fit reached its target, but not the optimum.");
            case STALLED, ITERATION_LIMIT ->
                verdict.saying(Tone.BAD, "The fit did not converge: do not rely on these values.");
            case TIME_LIMIT, CANCELLED ->
                verdict.saying(Tone.BAD, "The run was stopped early: these are the best values so far.");
        };
    }

    private Verdict ofConverged() {
        if (fit.problem().unknowns().isEmpty()) {
            return saying(Tone.CAUTION, "Nothing was estimated, since the model has no unknown.");
        }
        List<String> loose = names(estimate -> fit.isDiagnosed() && !estimate.identifiable() && !estimate.atBound());
        if (!loose.isEmpty()) {
            return but(Tone.BAD, "the data does not determine " + Prose.list(loose));
        }
        List<String> open = fit.profiles().stream()
                .filter(profile -> Double.isInfinite(profile.lower95()) || Double.isInfinite(profile.upper95()))
                .map(Profile::name)
                .toList();
        if (!open.isEmpty()) {
            return but(Tone.CAUTION, "the data leaves the interval of " + Prose.list(open) + " open");
        }
        List<String> poor = fit.series().stream()
                .filter(series -> series.rSquared() < POOR)
                .map(SeriesFit::name)
                .toList();
        if (!poor.isEmpty()) {
            return but(Tone.CAUTION, "the model explains little of " + Prose.list(poor));
        }
        List<String> held = names(Estimate::atBound);
        if (!held.isEmpty()) {
            return but(Tone.CAUTION, Prose.list(held) + " ended at a bound");
        }
        if (!fit.warnings().isEmpty() || !fit.isDiagnosed()) {
            return but(
                    Tone.CAUTION,
                    RESERVATIONS.stream()
                            .filter(known -> fit.warnings().stream()
                                    .anyMatch(warning -> warning.code().equals(known.getKey())))
                            .map(Map.Entry::getValue)
                            .findFirst()
                            .orElse(fit.isDiagnosed() ? "calls for caution" : "its reliability was not checked"));
        }
        int count = fit.parameters().size();
        return saying(
                Tone.GOOD,
                count == 0
                                || !fit.functions().isEmpty()
                                || !names(FitVerdict::mayBeZero).isEmpty()
                        ? "The fit converged, and passed its checks."
                        : "The fit converged, and the data determines "
                                + (count == 1 ? "its parameter." : "every parameter."));
    }

    private static boolean mayBeZero(Estimate estimate) {
        return estimate.lower95() < 0 && estimate.upper95() > 0;
    }

    private List<String> names(Predicate<Estimate> test) {
        return fit.parameters().stream().filter(test).map(Estimate::name).toList();
    }

    private Verdict but(Tone tone, String reservation) {
        return saying(tone, "The fit converged, but " + reservation + ".");
    }

    private Verdict saying(Tone tone, String headline) {
        List<String> sentences = new ArrayList<>();
        if (!fit.converged()) {
            sentences.add("Why it stopped: " + Prose.stop(fit.message()));
        }
        int unknowns = fit.problem().unknowns().size();
        sentences.add(Prose.count(unknowns, "unknown") + (unknowns == 1 ? " was" : " were") + " fitted to "
                + Prose.count(fit.problem().points(), "measurement") + ".");
        fit.series().stream()
                .min(Comparator.comparingDouble(SeriesFit::rSquared))
                .ifPresent(series -> sentences.add(agreement(series)));
        if (SeriesSection.isFiltered(fit)) {
            sentences.add("These are errors of predicting one step ahead; a free simulation misses by more.");
        }
        if (!names(FitVerdict::mayBeZero).isEmpty()) {
            sentences.add("The 95% interval includes 0 for " + Prose.list(names(FitVerdict::mayBeZero)) + ".");
        }
        sentences.addAll(remarks);
        List<Verdict.Figure> figures = Stream.concat(fit.reports().stream(), fit.parameters().stream())
                .map(estimate -> EstimateText.of(estimate, fit).figure())
                .toList();
        return new Verdict(tone, headline, sentences, fit.warnings(), figures);
    }

    private String agreement(SeriesFit series) {
        String text = (fit.series().size() == 1
                        ? "The model misses " + series.name()
                        : "Of the " + fit.series().size() + " series the model follows " + series.name()
                                + " least well: it misses it")
                + " by " + Digits.significant(series.rmse(), 3) + " (root mean square)";
        if (series.rSquared() > 0) {
            // Rounded down, so that 100% is said only of a perfect fit.
            text += " and explains " + Digits.significant(Math.floor(series.rSquared() * 1e4) / 100, 4)
                    + "% of its variance";
        }
        return text
                + (Double.isFinite(series.holdoutRmse())
                        ? ". On data held out of the fit it misses by "
                                + Digits.significant(series.holdoutFreeRunRmse(), 3) + " in a free run"
                                + (SeriesSection.isFiltered(fit)
                                        ? ", and by " + Digits.significant(series.holdoutRmse(), 3) + " one step ahead."
                                        : ".")
                        : ".");
    }
}
