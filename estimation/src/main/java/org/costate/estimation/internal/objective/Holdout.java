package org.costate.estimation.internal.objective;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.costate.core.InputException;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.objective.ResidualSource.FittedSeries;

/**
 * Which points are fitted. All series of an experiment are cut at one instant, so that none of them tells the fit about
 * the period that another is tested on.
 *
 * @param points how many are fitted, of all series
 */
record Holdout(double fraction, List<SeriesRows> series, int points) {
    static Holdout of(List<FittedSeries> series, double fraction) {
        if (!(fraction >= 0 && fraction < 1)) {
            throw new InputException(
                    "the holdout is " + fraction + "; give " + Setting.HOLDOUT + " a fraction below 1, such as 0.25");
        }
        Map<Integer, Double> ends = new HashMap<>();
        if (fraction > 0) {
            series.stream()
                    .collect(Collectors.groupingBy(FittedSeries::experiment))
                    .forEach((experiment, own) -> ends.put(experiment, lastFitted(own, fraction)));
        }
        List<SeriesRows> rows = new ArrayList<>();
        int first = 0;
        int points = 0;
        for (FittedSeries one : series) {
            Double end = ends.get(one.experiment());
            int fitted = end == null
                    ? one.data().size()
                    : (int) Arrays.stream(one.data().times())
                            .filter(time -> time <= end)
                            .count();
            rows.add(new SeriesRows(
                    one, first, first + fitted, first + one.data().size()));
            first += one.data().size();
            points += fitted;
        }
        if (fraction > 0 && points == first) {
            throw new InputException("a holdout of " + fraction + " leaves none of the " + points + " points out; give "
                    + Setting.HOLDOUT + " a larger fraction");
        }
        return new Holdout(fraction, List.copyOf(rows), points);
    }

    private static double lastFitted(List<FittedSeries> experiment, double fraction) {
        double[] times = experiment.stream()
                .flatMapToDouble(one -> Arrays.stream(one.data().times()))
                .sorted()
                .toArray();
        int kept = Math.max(1, (int) Math.round(times.length * (1 - fraction)));
        return times.length == 0 ? 0 : times[kept - 1];
    }
}
