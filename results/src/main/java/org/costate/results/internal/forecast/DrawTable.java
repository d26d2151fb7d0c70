package org.costate.results.internal.forecast;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.core.Warning;
import org.costate.solvers.SamplingStatus;
import org.costate.solvers.internal.posterior.ChainStatistics;

/**
 * What a simulation needs of a posterior. The arrays are never written.
 *
 * @param source how messages call it
 * @param status the name of its {@link SamplingStatus}
 * @param held the values of the parameters that were fixed, and of the constants that were set
 * @param level the unknown that is the sd of the series which state none; empty if there is none
 * @param rows at least one draw, each of which begins with the values of the unknowns
 */
public record DrawTable(
        String source,
        String status,
        Map<String, Double> held,
        List<String> unknowns,
        String level,
        List<double[]> rows) {
    /** The code of the warning that the draws failed their checks. */
    public static final String UNTRUSTED = "draws-not-converged";

    /** Returns the values that were held, and the median of each of the model's unknowns. */
    Map<String, Double> centre() {
        Map<String, Double> values = new LinkedHashMap<>(held);
        for (int j = 0; j < unknowns.size(); j++) {
            int column = j;
            double[] sorted =
                    rows.stream().mapToDouble(row -> row[column]).sorted().toArray();
            values.put(unknowns.get(j), ChainStatistics.quantile(sorted, 0.5));
        }
        values.remove(level);
        return values;
    }

    List<Warning> warnings() {
        return status.equals(SamplingStatus.CONVERGED.toString())
                ? List.of()
                : List.of(new Warning(
                        UNTRUSTED, "do not trust this result: " + source + " failed their checks (" + status + ")"));
    }

    /** Returns what makes bands of these draws. A value that the user has set stays as it is. */
    public Bands.Source bands(Calibration calibration) {
        List<ParameterDraws.Draw> draws = new ArrayList<>();
        for (double[] row : ParameterDraws.thinned(rows)) {
            Map<String, Double> values = new HashMap<>();
            for (int j = 0; j < unknowns.size(); j++) {
                values.put(unknowns.get(j), row[j]);
            }
            double noiseLevel = values.getOrDefault(level, 0.0);
            values.keySet().removeIf(calibration::isGiven);
            draws.add(new ParameterDraws.Draw(values, noiseLevel));
        }
        return new ParameterDraws(draws);
    }
}
