package org.costate.thermal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.solvers.Control;
import org.costate.thermal.Buildings.House;
import org.junit.jupiter.api.Test;

class ComparisonTest {
    private static final House HOUSE = new House(3e6, 3e7, 0.0015, 0.005, Double.POSITIVE_INFINITY);

    private static Comparison compare(Map<String, double[]> log, ThermalOptions options, String... names) {
        return Comparison.of(
                Stream.of(names).map(Network::catalogue).toList(), Dataset.of(log), options, 0.25, Control.defaults());
    }

    /** Simulates a heater that stores nothing to speak of, and passes on its power after 40 minutes. */
    private static Map<String, double[]> logWithLightHeater() {
        Map<String, double[]> log = Buildings.log(HOUSE, 400, 1200, 0, 0, 1);
        Random random = new Random(2);
        double[] state = {19, 17};
        double delivered = 0;
        for (int row = 0; row < 400; row++) {
            log.get("indoor")[row] = state[0] + (row == 0 ? 0 : 0.02 * random.nextGaussian());
            for (int second = 0; second < 1200; second++) {
                double[] rates = HOUSE.rates(state, log.get("outdoor")[row], delivered);
                state[0] += rates[0];
                state[1] += rates[1];
                delivered += (log.get("heating")[row] - delivered) / 2400;
            }
        }
        return log;
    }

    @Test
    void aLightHeaterIsALagAndNoReasonToTakeAWorseNetwork() {
        Comparison comparison = compare(
                logWithLightHeater(),
                ThermalOptions.defaults().withHold("heating").withHold("outdoor"),
                "r2c2",
                "TiTeTh");
        Comparison.Candidate choice = comparison.recommended().orElseThrow();
        assertThat(choice.name()).isEqualTo("TiTeTh");
        assertThat(choice.undetermined()).contains("c_h");
        assertThat(choice.isAdequate()).isTrue();
        assertThat(choice.fit().estimate("heat_loss").value()).isCloseTo(HOUSE.heatLoss(), withinPercentage(0.5));
        assertThat(comparison.reason()).containsPattern("a lag, of (39|40|41) minutes");
    }

    @Test
    void aCapacityThatOnlyItsBoundLimitsLeavesTheTotalUndetermined() {
        Network capped =
                Network.parse("capped", Network.catalogue("r2c2").text() + "parameter c_e = 1e7 in [1e6, 2e7]\n");
        Comparison comparison = Comparison.of(
                List.of(capped),
                Dataset.of(Buildings.log(HOUSE, 240, Buildings.HOUR, 0.02, 0, 1)),
                ThermalOptions.defaults(),
                0.25,
                Control.defaults());
        assertThat(comparison.ranking().get(0).undeterminedReports()).containsExactly("total_capacity");
        assertThat(comparison.recommended()).isEmpty();
    }

    /** The last reading is 1.5 K off. That makes all residuals look white, and lets a wrong network come within 6 of the best BIC. */
    @Test
    void theFreeRunDecidesBetweenAdequateNetworksThatDisagreeOnTheHeatLoss() {
        Map<String, double[]> log = Buildings.log(HOUSE, 200, 1800, 0.02, 0.001, 2);
        log.get("indoor")[199] += 1.5;
        Comparison comparison = compare(log, ThermalOptions.defaults().withStochastic(true), "TiTm", "r3c2");
        Comparison.Candidate simpler = comparison.ranking().stream()
                .filter(one -> one.name().equals("TiTm"))
                .findFirst()
                .orElseThrow();
        assertThat(simpler.isAdequate()).isTrue();
        assertThat(comparison.reason()).contains("TiTm is set aside");
        assertThat(simpler.fit().bic())
                .isLessThan(comparison.ranking().get(0).fit().bic() + 6);
        assertThat(comparison
                        .recommended()
                        .orElseThrow()
                        .fit()
                        .estimate("heat_loss")
                        .value())
                .isCloseTo(HOUSE.heatLoss(), withinPercentage(10));
    }

    @Test
    void aTotalOfGivenCapacitiesHasNoErrorAndIsDetermined() {
        Network known =
                Network.parse("known", Network.catalogue("r2c2").text() + "constant c_i = 3e6\nconstant c_e = 3e7\n");
        Dataset data = Dataset.of(Buildings.log(HOUSE, 240, Buildings.HOUR, 0.02, 0, 1));
        assertThat(Comparison.of(List.of(known), data, ThermalOptions.defaults(), 0.25, Control.defaults())
                        .recommended())
                .isPresent();
    }
}
