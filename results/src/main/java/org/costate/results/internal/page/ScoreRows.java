package org.costate.results.internal.page;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.costate.core.internal.text.Numbers;
import org.costate.results.Score;
import org.costate.results.internal.forecast.ValidatedExperiment;
import org.costate.results.internal.text.Digits;

/** The table of a validation's scores, for the command's text and for the page. */
public final class ScoreRows {
    private ScoreRows() {}

    /** Returns the header, and a row for each series. Errors that could only repeat the free run's are left out. */
    public static List<List<String>> of(List<ValidatedExperiment> experiments, double horizon) {
        boolean filtered = experiments.get(0).isFiltered();
        Map<String, Function<Score, String>> columns = new LinkedHashMap<>();
        columns.put("points", score -> String.valueOf(score.points()));
        columns.put("free run", score -> Digits.significant(score.freeRunRmse(), 3));
        columns.put("bias", score -> Digits.significant(score.bias(), 3));
        if (filtered && horizon > 0) {
            columns.put(Numbers.brief(horizon) + " ahead", score -> Digits.significant(score.aheadRmse(), 3));
        }
        if (filtered) {
            columns.put("one step", score -> Digits.significant(score.oneStepRmse(), 3));
        }
        columns.put("in 95% band", score -> percent(score.coverage95()));
        List<List<String>> rows = new ArrayList<>();
        rows.add(Stream.concat(Stream.of("series"), columns.keySet().stream()).toList());
        ValidatedExperiment.scores(experiments)
                .forEach((name, score) -> rows.add(
                        Stream.concat(Stream.of(name), columns.values().stream().map(column -> column.apply(score)))
                                .toList()));
        return rows;
    }

    public static String legend(List<ValidatedExperiment> experiments) {
        return "Free run: the RMSE on the inputs alone. Bias: its mean of model - measured.\n"
                + (experiments.get(0).isFiltered()
                        ? "One step, or a span ahead: the RMSE when a filter has seen the measurements until that much earlier.\n"
                        : "Without `noise` no measurement corrects the model, so it predicts no better one step ahead.\n");
    }

    static String percent(double share) {
        return Double.isNaN(share) ? Digits.NONE : Digits.decimals(100 * share, 1) + "%";
    }
}
