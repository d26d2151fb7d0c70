package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.data.DataFiles;
import org.costate.symbolic.Formulas;
import org.hipparchus.random.RandomDataGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fits to simulated decays under each noise model. {@code NoiseCoverageTable} measures the same on more data sets. */
class NoiseCoverageTest {
    private final RandomDataGenerator random = new RandomDataGenerator(3);

    @TempDir
    Path folder;

    private static Model decay(String options) {
        return Formulas.compile("parameter a = 20 in [0, 200], k = 0.3 in [0, 3]\n"
                + (options.endsWith(" s") ? "parameter s = 2 in [1e-3, 1e3]\n" : "") + "observe y = a*exp(-k*t): "
                + options);
    }

    private double draw(String noise, double mean) {
        return switch (noise.split("[ ,]", 2)[0]) {
            case "sd" -> mean * (1 + 0.1 * random.nextGaussian());
            case "laplace" -> mean + random.nextExponential(1) - random.nextExponential(1);
            case "student" -> mean + random.nextGaussian() / Math.sqrt(random.nextGamma(1.5, 1 / 1.5));
            case "poisson" -> random.nextPoisson(mean);
            default -> random.nextPoisson(random.nextGamma(4, mean / 4));
        };
    }

    private Problem problem(Model model, String noise, double limit) throws IOException {
        StringBuilder rows = new StringBuilder("t,y\n");
        for (double t : Boxes.grid(46, 6)) {
            double y = draw(noise, 40 * Math.exp(-0.5 * t));
            rows.append(t).append(y < limit ? ",<" + limit : "," + y).append('\n');
        }
        return Problem.of(model, DataFiles.read(Files.writeString(folder.resolve("decay.csv"), rows)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sd y * s | 5",
                "laplace, scale s | -99",
                "student 3, scale s | 5",
                "poisson | 4",
                "negbinomial s | 0"
            })
    void intervalsHoldTheTruthAndFalseAlarmsAreRare(String noise, double limit) throws IOException {
        Model model = decay(noise);
        int held = 0;
        int warned = 0;
        for (int set = 0; set < 60; set++) {
            Fit fit = new LevenbergMarquardt().solve(problem(model, noise, limit));
            assertThat(fit.converged()).as(fit.message()).isTrue();
            held += fit.logInterval95("k")[0] <= 0.5 && 0.5 <= fit.logInterval95("k")[1] ? 1 : 0;
            held += fit.logInterval95("a")[0] <= 40 && 40 <= fit.logInterval95("a")[1] ? 1 : 0;
            warned += Boxes.codes(fit).stream().anyMatch(code -> !code.equals("poorly-determined")) ? 1 : 0;
        }
        assertThat(held).isBetween(106, 119);
        assertThat(warned).isLessThan(6);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"sd y * s", "laplace, scale s", "student 3, scale s", "poisson", "negbinomial s"})
    void solversProfilesAndHoldoutsAgree(String noise) throws IOException {
        Problem problem = problem(decay(noise), noise, 4);
        Fit fit = new LevenbergMarquardt().solve(problem);
        Estimate rate = fit.estimate("k");
        for (Solver solver : List.of(new Quasilinearization(), new Bfgs(), new Hybrid())) {
            assertThat(solver.solve(problem).cost()).isBetween(fit.cost() - 1e-4, fit.cost() + 1e-4);
        }
        Estimate profiled = new ProfileLikelihood().solve(problem).estimate("k");
        Fit partial = new LevenbergMarquardt().solve(problem.withHoldout(0.25));

        assertThat(profiled.upper95() - profiled.lower95())
                .isCloseTo(rate.upper95() - rate.lower95(), withinPercentage(40));
        assertThat(partial.converged()).isTrue();
        assertThat(partial.series().get(0).holdoutRmse()).isLessThan(4);
        assertThat(fit.aic())
                .isCloseTo(
                        2 * fit.negativeLogLikelihood() + 2 * problem.unknowns().size(), withinPercentage(1e-9));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"poisson", "laplace, scale 1", "student 3, scale 1"})
    void aPenaltysWeightIsChosenUnderKnownNoise(String noise) throws IOException {
        Model curve = Formulas.compile(
                "parameter a(t) = 10 in [0.01, 200]: knots 13, penalty h2 auto\nobserve y = a: " + noise);
        Fit fit = new LevenbergMarquardt().solve(problem(curve, noise, -99));
        Estimate middle = fit.functions().get(0).knots().get(6);

        assertThat(fit.converged()).as(fit.message()).isTrue();
        assertThat(middle.standardError()).isLessThan(1.5);
        assertThat(Math.abs(middle.value() - 40 * Math.exp(-1.5))).isLessThan(3 * middle.standardError());
    }

    @Test
    void countsThatScatterMoreThanPoissonsAreNoticed() throws IOException {
        Fit fit = new LevenbergMarquardt().solve(problem(decay("poisson"), "negbinomial", 0));

        assertThat(Boxes.message(fit, "noise-mismatch")).contains("negbinomial");
    }
}
