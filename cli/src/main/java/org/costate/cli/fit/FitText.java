package org.costate.cli.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.costate.cli.common.Terminal;
import org.costate.cli.common.TextTable;
import org.costate.core.Loss;
import org.costate.core.Problem;
import org.costate.estimation.internal.kalman.KalmanSource;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.results.internal.json.FitJson;
import org.costate.results.internal.text.Digits;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.solvers.FunctionEstimate;
import org.costate.solvers.Optimum;
import org.costate.solvers.SeriesFit;
import org.costate.solvers.internal.search.Words;

/** A fit as text to paste into a report: the verdict, the estimates, and how well each series is met. */
public final class FitText {
    private static final int MOST_KNOTS = 21;
    private static final int MOST_CORRELATED = 8;
    private static final int MOST_OPTIMA = 8;
    private static final double STRONG = 0.95;

    private FitText() {}

    public static String of(Fit fit) {
        List<String> sections = new ArrayList<>(List.of(verdict(fit), new EstimateTable(fit).toString()));
        fit.functions().forEach(function -> sections.add(function(function)));
        sections.addAll(List.of(correlations(fit), series(fit), optima(fit), totals(fit)));
        sections.removeIf(String::isEmpty);
        return Terminal.printable(String.join("\n", sections));
    }

    private static String verdict(Fit fit) {
        String status =
                switch (fit.status()) {
                    case CONVERGED -> "Converged";
                    case TARGET_REACHED -> "Target reached, but not the optimum";
                    case STALLED, ITERATION_LIMIT -> "Not converged (" + fit.status() + ")";
                    case TIME_LIMIT, CANCELLED -> "Not finished (" + fit.status() + ")";
                };
        Problem problem = fit.problem();
        long censored = fit.series().stream()
                .flatMapToInt(series -> Arrays.stream(series.censoring(), 0, series.fittedPoints()))
                .filter(side -> side != 0)
                .count();
        return status + ": " + fit.message() + ".\n"
                + Words.count(problem.points(), "point") + (censored > 0 ? " (" + censored + " censored)" : "") + ", "
                + Words.count(problem.unknowns().size(), "unknown")
                + "; " + Words.count(fit.iterations(), "iteration") + " of " + fit.method()
                + fit.scheme().map(scheme -> ", " + scheme + " scheme").orElse("") + runs(problem) + ".\n";
    }

    /** Returns the runs that an outside program has had so far, after a comma; nothing for another model. */
    static String runs(Problem problem) {
        OptionalLong runs = Formulation.behind(problem).source().programRuns();
        return runs.isPresent() ? ", " + Words.count(runs.getAsLong(), "run") + " of the program" : "";
    }

    private static String function(FunctionEstimate function) {
        int count = function.knots().size();
        int shown = Math.min(count, MOST_KNOTS);
        TextTable table = new TextTable("rrrl", "t", function.name(), "std error");
        for (int row = 0; row < shown; row++) {
            int k = shown == 1 ? 0 : (int) Math.round((double) row * (count - 1) / (shown - 1));
            Estimate knot = function.knots().get(k);
            table.add(
                    Digits.significant(function.times().get(k), 10),
                    Digits.matching(knot.value(), knot.value(), knot.standardError()),
                    Digits.matching(knot.standardError(), knot.value(), knot.standardError()),
                    knot.atBound() ? "at bound" : "");
        }
        StringBuilder title = new StringBuilder(function.name() + "(t), " + Words.count(count, "knot"));
        function.penaltyWeights()
                .forEach((norm, weight) -> title.append(", penalty " + norm + " " + Digits.significant(weight, 3)));
        return title + (shown < count ? " (--json has them all)" : "") + "\n" + table;
    }

    private static String correlations(Fit fit) {
        List<String> names = FitJson.withErrors(fit);
        if (names.size() < 2 || names.size() > MOST_CORRELATED) {
            return strongPairs(fit, names);
        }
        TextTable table = new TextTable(
                "l" + "r".repeat(names.size() - 1),
                Stream.concat(Stream.of("correlation"), names.stream().limit(names.size() - 1L))
                        .toArray(String[]::new));
        for (int row = 1; row < names.size(); row++) {
            String name = names.get(row);
            Stream<String> cells = names.stream().limit(row).map(other -> correlation(fit.correlation(name, other)));
            table.add(Stream.concat(Stream.of(name), cells).toArray(String[]::new));
        }
        return table.toString();
    }

    private static String correlation(double value) {
        return Digits.decimals(value, Math.abs(value) >= 0.995 ? 4 : 2);
    }

    private static String strongPairs(Fit fit, List<String> names) {
        List<Map.Entry<String, Double>> pairs = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            for (String other : names.subList(i + 1, names.size())) {
                double value = fit.correlation(names.get(i), other);
                if (Math.abs(value) >= STRONG) {
                    pairs.add(Map.entry(names.get(i) + " and " + other, value));
                }
            }
        }
        TextTable table = new TextTable("lr", "most correlated");
        pairs.stream()
                .sorted(Comparator.comparingDouble(pair -> -Math.abs(pair.getValue())))
                .limit(MOST_CORRELATED)
                .forEach(pair -> table.add(pair.getKey(), correlation(pair.getValue())));
        return pairs.isEmpty() ? "" : table.toString();
    }

    private static String series(Fit fit) {
        List<String> header =
                List.of("series", "points", "RMSE", "R^2", "autocorrelation", "held out", "free run", "one step");
        boolean filtered = KalmanSource.isBehind(fit.problem());
        int columns = header.size() - (fit.problem().holdout() == 0 ? 3 : filtered ? 0 : 1);
        TextTable table = new TextTable("lrrrrrrr", header.subList(0, columns).toArray(String[]::new));
        // With many experiments, most measure only a few of the series.
        Predicate<SeriesFit> isShown =
                series -> series.times().length > 0 || !series.name().contains("@");
        for (SeriesFit series : fit.series().stream().filter(isShown).toList()) {
            double[] autocorrelation = series.autocorrelation();
            String[] cells = {
                series.name(),
                String.valueOf(series.fittedPoints()),
                Digits.significant(series.rmse(), 3),
                Digits.decimals(series.rSquared(), 4),
                Digits.decimals(autocorrelation.length > 1 ? autocorrelation[1] : Double.NaN, 2),
                String.valueOf(series.times().length - series.fittedPoints()),
                Digits.significant(series.holdoutFreeRunRmse(), 3),
                Digits.significant(series.holdoutRmse(), 3)
            };
            table.add(Arrays.copyOf(cells, columns));
        }
        return table
                + (fit.problem().holdout() == 0
                        ? ""
                        : "Free run: RMSE on the held-out points, from the inputs alone."
                                + (filtered ? " One step: given each measurement before.\n" : "\n"));
    }

    private static String optima(Fit fit) {
        List<Optimum> optima = fit.optima();
        TextTable table = new TextTable("rrl", "cost reached", "starts");
        optima.stream()
                .limit(MOST_OPTIMA)
                .forEach(optimum -> table.add(
                        Digits.significant(optimum.cost(), 6),
                        String.valueOf(optimum.starts()),
                        optimum.converged() ? "" : "not converged"));
        if (optima.size() > MOST_OPTIMA) {
            int rest =
                    optima.stream().skip(MOST_OPTIMA).mapToInt(Optimum::starts).sum();
            table.add("higher", String.valueOf(rest), "at " + Words.count(optima.size() - MOST_OPTIMA, "other cost"));
        }
        return optima.isEmpty() ? "" : table.toString();
    }

    private static String totals(Fit fit) {
        Loss loss = fit.problem().loss();
        String text = "Sum of squares " + Digits.significant(fit.sumOfSquares(), 6) + ", cost "
                + Digits.significant(fit.cost(), 6);
        if (loss.isRobust()) {
            text += " under the " + loss + " loss of scale " + Digits.significant(loss.scale(), 3);
        }
        if (fit.logPrior() != 0) {
            text += ", log prior " + Digits.significant(fit.logPrior(), 6);
        }
        if (Double.isFinite(fit.aic())) {
            text += ", AIC " + Digits.decimals(fit.aic(), 1) + ", BIC " + Digits.decimals(fit.bic(), 1);
        }
        return text + ".\n";
    }
}
