package org.costate.results.internal.page;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.costate.core.Warning;
import org.costate.results.internal.page.Verdict.Tone;
import org.costate.results.internal.text.BuildingRow;
import org.costate.results.internal.text.Digits;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.solvers.Profile;
import org.costate.solvers.SeriesFit;
import org.costate.thermal.internal.FittedNetwork;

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
            Map.entry("correlated-residuals", "the intervals may be too narrow"),
            Map.entry("patterned-residuals", "the model's misses follow a pattern"),
            Map.entry("noise-mismatch", "the noise is not as assumed"),
            Map.entry("outliers", "some measurements lie far from the model"));

    private final Fit fit;
    private final Optional<FittedNetwork> network;
    private final Asides asides;
    private final List<Warning> warnings;

    private record Headline(Tone tone, String text) {}

    FitVerdict(Fit fit) {
        this.fit = fit;
        network = FittedNetwork.behind(fit);
        asides = Asides.of(fit);
        warnings = fit.warnings().stream()
                .filter(warning -> !asides.warnings().contains(warning))
                .map(this::forReader)
                .toList();
    }

    /** The lines of a file mean nothing to one who has only the page. */
    private Warning forReader(Warning warning) {
        if (!warning.code().equals("outliers")) {
            return warning;
        }
        int count = fit.series().stream()
                .mapToInt(series -> series.outliers().size())
                .sum();
        return new Warning(
                warning.code(),
                "the model is far from " + Prose.count(count, "measurement")
                        + ", which the fit still includes; the table under Data and model says when");
    }

    /** Returns the warnings that the verdict leaves to the table of parameters. */
    List<Warning> asides() {
        return asides.warnings();
    }

    private Headline headline() {
        return switch (fit.status()) {
            case CONVERGED -> ofConverged();
            case TARGET_REACHED -> new Headline(Tone.CAUTION, "The fit reached its target, but not the optimum.");
            case STALLED, ITERATION_LIMIT ->
                new Headline(Tone.BAD, "The fit did not converge: do not rely on these values.");
            case TIME_LIMIT, CANCELLED ->
                new Headline(Tone.BAD, "The run was stopped early: these are the best values so far.");
        };
    }

    private Headline ofConverged() {
        if (fit.problem().unknowns().isEmpty()) {
            return new Headline(Tone.CAUTION, "Nothing was estimated, since the model has no unknown.");
        }
        List<String> loose = names(estimate -> fit.isDiagnosed() && !estimate.identifiable() && !estimate.atBound());
        loose = network.map(FittedNetwork::undeterminedReports)
                .filter(reports -> !reports.isEmpty())
                .map(reports -> reports.stream()
                        .map(report -> "the " + BuildingRow.label(report))
                        .toList())
                .orElse(loose);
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
        if (!warnings.isEmpty() || !fit.isDiagnosed()) {
            return but(
                    Tone.CAUTION,
                    RESERVATIONS.stream()
                            .filter(known -> warnings.stream()
                                    .anyMatch(warning -> warning.code().equals(known.getKey())))
                            .map(Map.Entry::getValue)
                            .findFirst()
                            .orElse(fit.isDiagnosed() ? "calls for caution" : "its reliability was not checked"));
        }
        return new Headline(Tone.GOOD, finding().orElseGet(this::praise) + ".");
    }

    private String praise() {
        int count = fit.parameters().size();
        return count == 0
                        || !fit.functions().isEmpty()
                        || !asides.parameters().isEmpty()
                        || !names(FitVerdict::mayBeZero).isEmpty()
                ? "The fit converged, and passed its checks"
                : "The fit converged, and the data determines " + (count == 1 ? "its parameter" : "every parameter");
    }

    /** Says what was found of the first report, or of a lone parameter: that is what the fit was made for. */
    private Optional<String> finding() {
        return Stream.concat(
                        fit.reports().stream(),
                        fit.problem().unknowns().size() == 1 ? fit.parameters().stream() : Stream.empty())
                .findFirst()
                .filter(estimate -> Double.isFinite(estimate.standardError()))
                .map(this::figure)
                .map(figure -> (network.isPresent() ? "The " : "") + figure.name() + " is " + figure.value() + " ("
                        + figure.detail() + ")");
    }

    private Verdict.Figure figure(Estimate estimate) {
        if (network.isEmpty()) {
            return EstimateText.of(estimate, fit).figure();
        }
        String[] row = BuildingRow.of(estimate, network.get().unit(estimate.name()), fit);
        if (network.get().undeterminedReports().contains(estimate.name())
                || (fit.isDiagnosed() && !estimate.identifiable())) {
            return new Verdict.Figure(row[0], "?", "not determined");
        }
        String level = estimate.robustStandardError() > estimate.standardError() ? "95%, widened: " : "95%: ";
        String interval = row[3].equals(Digits.NONE) ? "no interval" : level + row[3];
        return new Verdict.Figure(
                row[0], row[1] + " " + row[2].replace("m2", "m²"), row[4].isEmpty() ? interval : row[4]);
    }

    private static boolean mayBeZero(Estimate estimate) {
        return estimate.lower95() < 0 && estimate.upper95() > 0;
    }

    private List<String> names(Predicate<Estimate> test) {
        return fit.parameters().stream()
                .filter(test)
                .map(Estimate::name)
                .filter(name -> !asides.parameters().contains(name))
                .toList();
    }

    private Headline but(Tone tone, String reservation) {
        return new Headline(
                tone,
                finding().filter(found -> tone != Tone.BAD).orElse("The fit converged") + ", but " + reservation + ".");
    }

    /** Takes sentences to add. */
    Verdict verdict(List<String> remarks) {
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
        if (!names(FitVerdict::mayBeZero).isEmpty()) {
            sentences.add("The 95% interval includes 0 for " + Prose.list(names(FitVerdict::mayBeZero)) + ".");
        }
        network.ifPresent(building -> sentences.add(building.columns()));
        sentences.addAll(remarks);
        List<Verdict.Figure> figures = Stream.concat(
                        fit.reports().stream(), network.isEmpty() ? fit.parameters().stream() : Stream.empty())
                .map(this::figure)
                .toList();
        Headline headline = headline();
        return new Verdict(headline.tone(), headline.text(), sentences, warnings, figures);
    }

    private String agreement(SeriesFit series) {
        String text = (fit.series().size() == 1
                        ? "The model misses " + series.name()
                        : "Of the " + fit.series().size() + " series the model follows " + series.name()
                                + " least well: it misses it")
                + " by ";
        if (SeriesSection.isFiltered(fit)) {
            text += miss(SeriesSection.freeRunRmse(series), series) + " in a free run, and by "
                    + miss(series.rmse(), series) + " one step ahead (root mean square)";
        } else {
            text += miss(series.rmse(), series) + " (root mean square)";
        }
        if (series.rSquared() > 0 && !SeriesSection.isFiltered(fit)) {
            // Rounded down, so that 100% is said only of a perfect fit.
            text += " and explains " + Digits.significant(Math.floor(series.rSquared() * 1e4) / 100, 4)
                    + "% of its variance";
        }
        return text
                + (Double.isFinite(series.holdoutRmse())
                        ? ". On data held out of the fit it misses by "
                                + miss(series.holdoutFreeRunRmse(), series) + " in a free run"
                                + (SeriesSection.isFiltered(fit)
                                        ? ", and by " + miss(series.holdoutRmse(), series) + " one step ahead."
                                        : ".")
                        : ".");
    }

    private String miss(double size, SeriesFit series) {
        return Digits.significant(size, 3)
                + network.map(building ->
                                building.unit(series.name().split("@", 2)[0]).equals("degF") ? " °F" : " K")
                        .orElse("");
    }
}
