package org.costate.bench.solvers;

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
        for (double correlation : new double[] {0.5, 0.9, 0.98, 0.99}) {
            row("Building, 720 points", SampleProblems.building(720), correlation);
        }
        for (double correlation : new double[] {0.5, 0.9, 0.98, 0.99}) {
            row("Heater's step, two sensors, 800 points each", SampleProblems.heater(), correlation);
        }
        row("The same, with as much white noise added", SampleProblems.heater().withWhiteNoise(), 0.98);
    }

    private static void row(String name, SampleProblems.Case simulated, double correlation) {
        Coverage coverage = new Coverage(3);
        for (int seed = 0; seed < DATA_SETS; seed++) {
            Fit fit =
                    MethodTable.requireConverged(new LevenbergMarquardt().solve(simulated.problem(seed, correlation)));
            Fit profiled = correlation == 0
                    ? new ProfileLikelihood()
                            .solve(fit.problem(), Control.defaults().withThreads(1))
                    : fit;
            coverage.add(fit);
            simulated.truth().forEach((parameter, truth) -> {
                Estimate estimate = fit.estimate(parameter);
                Estimate profile = profiled.estimate(parameter);
                coverage.add(0, parameter, estimate.lower95(), truth, estimate.upper95());
                coverage.add(1, parameter, profile.lower95(), truth, profile.upper95());
                // Where no correlation is detected, the classical error is what the user is given.
                double error = Double.isNaN(estimate.robustStandardError())
                        ? estimate.standardError()
                        : estimate.robustStandardError();
                coverage.add(2, parameter, estimate.value() - 1.96 * error, truth, estimate.value() + 1.96 * error);
            });
        }
        System.out.println(String.join(
                " | ",
                "| " + name,
                correlation == 0 ? "0" : String.valueOf(correlation),
                coverage.range(0),
                correlation == 0 ? coverage.range(1) : "",
                correlation == 0 ? "" : coverage.range(2),
                coverage.warned() + " |"));
    }
}
