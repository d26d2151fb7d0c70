package org.costate.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.results.internal.draws.Predictions;
import org.costate.solvers.Posterior;
import org.costate.solvers.Sampler;
import org.costate.solvers.internal.posterior.Draws;
import org.costate.solvers.internal.posterior.PosteriorResult;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SavedDrawsTest {
    private static final double[] X = {1, 2, 3, 4, 5, 1, 2, 3, 4, 5};
    private static final double[] Y = {2, 4, 5, 4, 5, 2, 4, 5, 4, 5};
    private static final Model LINE = Formulas.compile("parameter a = 1, b = 1\ninput x\nobserve y = a + b*x");
    private static final Dataset DATA = Dataset.of(Map.of("x", X, "y", Y));
    private static final Posterior POSTERIOR = new Sampler().sample(Problem.of(LINE, DATA));

    @TempDir
    Path folder;

    /** The line is 2.2 + 0.6 x with s² = 0.6, and under these priors predicts as the textbook's Student with 8 degrees does. */
    private static double halfWidth(double x, double ofNoise) {
        return 2.306 * Math.sqrt(0.6 * (ofNoise + 0.1 + (x - 3) * (x - 3) / 20));
    }

    @Test
    void aLinesBandIsThePredictionInterval() {
        Dataset beyond = Dataset.of(Map.of("x", new double[] {3, 10}));
        SavedDraws.write(POSTERIOR, folder);
        Forecast forecast = SavedDraws.read(folder).forecast(LINE, beyond);

        assertThat(forecast.upper("y"))
                .isEqualTo(SavedDraws.of(POSTERIOR).forecast(LINE, beyond).upper("y"));
        assertThat(forecast.upper("y")[0]).isCloseTo(4 + halfWidth(3, 1), within(0.2));
        assertThat(forecast.lower("y")[1]).isCloseTo(8.2 - halfWidth(10, 1), within(0.5));
    }

    @Test
    void theReportHasThoseBandsAtTheMeasurements() {
        Draws draws = PosteriorResult.behind(POSTERIOR).all();
        Predictions.Quantiles bands =
                new Predictions(draws).of(draws.problem().series().get(0));

        assertThat(bands.upper()[4]).isCloseTo(5.2 + halfWidth(5, 0), within(0.15));
        assertThat(bands.noisyLower()[4]).isCloseTo(5.2 - halfWidth(5, 1), within(0.3));
        assertThat(Report.of(POSTERIOR).html()).contains("The chains agree", "noise_sd", "Pairs");
    }

    @Test
    void eachExperimentTakesItsOwnDrawsWhateverItsName() {
        Model model = Formulas.compile("parameter a = 1: per experiment\ninput x\nobserve y = a*x: sd 0.01");
        Dataset other = Dataset.of(Map.of("x", new double[] {1}, "y", new double[] {7}));
        String name = "B, \"=#.1\n";
        SavedDraws.write(
                new Sampler()
                        .withChains(1)
                        .sample(Problem.of(model, Dataset.ofExperiments(Map.of("A", DATA, name, other)))),
                folder);

        Forecast forecast = SavedDraws.read(folder).forecast(model, Dataset.ofExperiments(Map.of(name, other)));

        assertThat(forecast.series("y")[0]).isCloseTo(7, within(0.003));
        assertThat(forecast.upper("y")[0]).isCloseTo(7 + 1.96 * Math.sqrt(2) * 0.01, within(0.004));
    }

    @Test
    void whatIsNoWholeChainOfThisModelIsRefused() throws IOException {
        assertThatThrownBy(() -> SavedDraws.read(folder)).hasMessageContaining("no chain-1.csv");

        SavedDraws.write(POSTERIOR, folder);
        Model other = Formulas.compile("parameter c = 1\ninput x\nobserve y = c*x");
        assertThatThrownBy(() -> SavedDraws.read(folder).forecast(other, DATA)).hasMessageContaining("do not suit");

        Path second = folder.resolve("chain-2.csv");
        List<String> lines = Files.readAllLines(second);
        for (List<String> spoilt : List.of(lines.subList(0, 500), List.of("a,b", "1,2"), List.<String>of())) {
            Files.write(second, spoilt);
            assertThatThrownBy(() -> SavedDraws.read(folder))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("chain-2.csv");
        }
    }
}
