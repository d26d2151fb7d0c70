package org.costate.bench.solvers;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.costate.solvers.Control;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.solvers.LevenbergMarquardt;
import org.costate.solvers.ProfileLikelihood;

/** Prints how often 95% intervals hold the truth, and how often a fit warns, over 1,000 simulated data sets a row. */
public final class CoverageTable {
    private static final int DATA_SETS = 1000;

    private CoverageTable() {}

    public static void main(String[] arguments) {
        System.out.println(
                "| Model | Noise correlation | Classical | Profile | Robust | Fits with a warning |\n|---|---|---|---|---|---|");
        row("Gas oil, 42 points", SampleProblems.gasOil(), 0);
        row("Building, 168 points", SampleProblems.building(168), 0);
        for (double correlation : new double[] {0.5, 0.9, 0.98}) {
            row("Building, 720 points", SampleProblems.building(720), correlation);
        }
    }

    private static void row(String name, SampleProblems.Case simulated, double correlation) {
        Map<String, int[]> held = new TreeMap<>();
        int warned = 0;
        for (int seed = 0; seed < DATA_SETS; seed++) {
            Fit fit =
                    MethodTable.requireConverged(new LevenbergMarquardt().solve(simulated.problem(seed, correlation)));
            Fit profiled = correlation == 0
                    ? new ProfileLikelihood()
                            .solve(fit.problem(), Control.defaults().withThreads(1))
                    : fit;
            warned += fit.warnings().isEmpty() ? 0 : 1;
            simulated.truth().forEach((parameter, truth) -> {
                int[] counts = held.computeIfAbsent(parameter, ignored -> new int[3]);
                Estimate estimate = fit.estimate(parameter);
                counts[0] += holds(estimate, truth);
                counts[1] += holds(profiled.estimate(parameter), truth);
                // Where no correlation is detected, the classical error is what the user is given.
                counts[2] += Double.isNaN(estimate.robustStandardError())
                        ? holds(estimate, truth)
                        : Math.abs(estimate.value() - truth) <= 1.96 * estimate.robustStandardError() ? 1 : 0;
            });
        }
        System.out.println(String.join(
                " | ",
                "| " + name,
                String.valueOf(correlation),
                range(held, 0),
                correlation == 0 ? range(held, 1) : "",
                correlation == 0 ? "" : range(held, 2),
                percent(warned) + "% |"));
    }

    private static int holds(Estimate estimate, double truth) {
        return estimate.lower95() <= truth && truth <= estimate.upper95() ? 1 : 0;
    }

    /** Returns the coverage of the worst and of the best parameter. */
    private static String range(Map<String, int[]> held, int column) {
        int[] counts =
                held.values().stream().mapToInt(row -> row[column]).sorted().toArray();
        return percent(counts[0]) + " to " + percent(counts[counts.length - 1]) + "%";
    }

    private static String percent(int count) {
        return String.format(Locale.ROOT, "%.1f", 100.0 * count / DATA_SETS);
    }
}
