package org.costate.results.internal.forecast;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.binding.Samples;

/**
 * How an experiment of a fit began. Its initial values hold for data that begins in the same way, and for no other.
 *
 * @param samples the instant and the value of the first sample of each series
 * @param estimates the initial values that later measurements gave, in place of the fit's
 */
public record FitBeginning(double time, Map<String, double[]> samples, Map<String, Double> estimates) {
    /** The share of their sizes by which two clocks may differ through rounding. */
    private static final double ROUNDING = 1e-12;

    /** Puts some data's beginning on the fit's clock, which is ahead of its own by an offset. */
    static FitBeginning of(Measurements data, double offset, Map<String, Double> estimates) {
        Map<String, double[]> samples = new LinkedHashMap<>();
        Stream.concat(data.inputs().stream(), data.observed().stream())
                .map(series -> Samples.within(series, data.start(), data.end()))
                .filter(series -> series.size() > 0)
                .forEach(series ->
                        samples.put(series.name(), new double[] {series.times()[0] + offset, series.values()[0]}));
        return new FitBeginning(data.start() + offset, samples, estimates);
    }

    /** Tells whether some data begins at this instant, and has nothing there that contradicts it. */
    boolean isThatOf(Measurements data, double offset) {
        double rounding = ROUNDING * (Math.abs(time) + Math.abs(data.end()) + Math.abs(offset));
        return Math.abs(data.start() + offset - time) <= rounding
                // Other inputs beside the same measurements are a scenario for the same system.
                && (data.hasMeasurements() ? data.observed() : data.inputs())
                        .stream().allMatch(series -> agrees(series, offset, rounding));
    }

    /** Tells whether data on the fit's clock has one of the fit's first measurements. */
    boolean sharesMeasurementWith(Measurements data) {
        return data.observed().stream().anyMatch(series -> {
            double[] sample = samples.get(series.name());
            return sample != null
                    && Arrays.stream(
                                    Samples.within(series, sample[0], sample[0]).values())
                            .anyMatch(value -> value == sample[1]);
        });
    }

    private boolean agrees(Series series, double offset, double rounding) {
        double[] sample = samples.get(series.name());
        if (sample == null) {
            return true;
        }
        Series there = Samples.within(series, sample[0] - offset - rounding, sample[0] - offset + rounding);
        return there.size() == 0 || there.values()[0] == sample[1];
    }
}
