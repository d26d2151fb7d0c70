package org.costate.estimation.internal.objective;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.costate.core.InputException;

/**
 * Which points are fitted. All series of an experiment are cut at one instant, so that none of them tells the fit about
 * the period that another is tested on.
 *
 * @param fitted for each series, how many of its first points count
 */
record Holdout(double fraction, int[] fitted) {
    static Holdout none(List<ResidualSource.FittedSeries> series) {
        int[] fitted = new int[series.size()];
        for (int s = 0; s < fitted.length; s++) {
            fitted[s] = series.get(s).data().size();
        }
        return new Holdout(0, fitted);
    }

    static Holdout of(List<ResidualSource.FittedSeries> series, double fraction) {
        if (!(fraction >= 0 && fraction < 1)) {
            throw new InputException(
                    "the holdout is " + fraction + "; give --holdout a fraction below 1, such as 0.25");
        }
        Holdout all = none(series);
        if (fraction == 0) {
            return all;
        }
        Map<String, Double> ends = new HashMap<>();
        int[] fitted = new int[series.size()];
        for (int s = 0; s < fitted.length; s++) {
            double end = ends.computeIfAbsent(
                    Names.experiment(series.get(s).name()), name -> lastFitted(series, name, fraction));
            fitted[s] = (int) Arrays.stream(series.get(s).data().times())
                    .filter(time -> time <= end)
                    .count();
        }
        Holdout holdout = new Holdout(fraction, fitted);
        if (holdout.points() == all.points()) {
            throw new InputException("a holdout of " + fraction + " leaves none of the " + all.points()
                    + " points out; give --holdout a larger fraction");
        }
        return holdout;
    }

    private static double lastFitted(List<ResidualSource.FittedSeries> series, String experiment, double fraction) {
        double[] times = series.stream()
                .filter(one -> Names.experiment(one.name()).equals(experiment))
                .flatMapToDouble(one -> Arrays.stream(one.data().times()))
                .sorted()
                .toArray();
        int kept = Math.max(1, (int) Math.round(times.length * (1 - fraction)));
        return times.length == 0 ? 0 : times[kept - 1];
    }

    int points() {
        int sum = 0;
        for (int count : fitted) {
            sum += count;
        }
        return sum;
    }
}
