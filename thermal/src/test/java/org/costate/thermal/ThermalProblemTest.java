package org.costate.thermal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.core.Simulation;
import org.costate.core.Warning;
import org.costate.core.internal.model.CompiledModel;
import org.costate.solvers.Control;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.solvers.LevenbergMarquardt;
import org.costate.symbolic.Formulas;
import org.costate.thermal.Buildings.House;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ThermalProblemTest {
    private static final Network R3C2 = Network.catalogue("r3c2");
    private static final ThermalOptions DEFAULTS = ThermalOptions.defaults();

    private static Fit fit(Map<String, double[]> log, ThermalOptions options) {
        return ThermalProblem.of(R3C2, Dataset.of(log), options).fit();
    }

    private static void convert(
            Map<String, double[]> log, String column, String header, DoubleUnaryOperator conversion) {
        log.put(header, Arrays.stream(log.remove(column)).map(conversion).toArray());
    }

    /** With honest errors, the misses in units of the error are standard normal. */
    @ParameterizedTest
    @CsvSource({"false, 0, 24", "true, 0.001, 10"})
    void heatLossOfRandomBuildingsIsFoundWithinItsUncertainty(boolean stochastic, double noise, int buildings) {
        double squares = 0;
        for (int seed = 0; seed < buildings; seed++) {
            House house = House.random(new Random(7919L * seed));
            Fit fit = fit(
                    Buildings.log(house, 300, Buildings.HOUR, 0.05, noise, seed), DEFAULTS.withStochastic(stochastic));
            Estimate loss = fit.estimate("heat_loss");
            double miss = (loss.value() - house.heatLoss()) / loss.standardError();
            assertThat(fit.converged())
                    .as("seed " + seed + ": " + fit.message())
                    .isTrue();
            assertThat(Math.abs(miss)).as("seed " + seed).isLessThan(4);
            squares += miss * miss;
        }
        assertThat(Math.sqrt(squares / buildings)).isBetween(0.5, 1.6);
    }

    @Test
    void unitsChangeNothing() {
        Fit plain = fit(Buildings.usualLog(), DEFAULTS);
        Map<String, double[]> log = Buildings.usualLog();
        convert(log, "t", "time (h)", time -> time / 3600);
        convert(log, "heating", "Heating [kW]", power -> power / 1000);
        convert(log, "outdoor", "outdoor [K]", celsius -> celsius + 273.15);
        convert(log, "indoor", "indoor", celsius -> 1.8 * celsius + 32);
        Fit converted = fit(log, DEFAULTS.withUnit("indoor", "°F"));
        for (String name : List.of("heat_loss", "total_capacity", "tau_1", "tau_2")) {
            assertThat(converted.estimate(name).value())
                    .isCloseTo(plain.estimate(name).value(), withinPercentage(1e-3));
            assertThat(converted.estimate(name).standardError())
                    .isCloseTo(plain.estimate(name).standardError(), withinPercentage(0.1));
        }
    }

    @Test
    void unitsThatLookWrongAreNotPassedOver() {
        Map<String, double[]> log = Buildings.usualLog();
        convert(log, "t", "t", time -> time / 3600);
        convert(log, "heating", "heating", power -> power / 1000);
        assertThat(fit(log, DEFAULTS).warnings())
                .extracting(Warning::message)
                .anyMatch(message -> message.contains("ThermalOptions.withUnit(\"t\", "))
                .anyMatch(message -> message.contains("ThermalOptions.withUnit(\"heating\", \"kW\")"));
        convert(log, "outdoor", "outdoor", celsius -> celsius + 273.15);
        assertThatThrownBy(() -> fit(log, DEFAULTS)).hasMessageContaining("seem to differ in unit");
        convert(log, "heating", "heating [kWh]", power -> power);
        assertThatThrownBy(() -> fit(log, DEFAULTS)).hasMessageContaining("is an energy");
    }

    @Test
    void timeConstantsAndTheirErrorsAreThoseOfTheClosedForm() {
        Dataset data = Dataset.of(Buildings.usualLog());
        ThermalProblem house = ThermalProblem.of(R3C2, data);
        Fit fit = house.fit();
        Model closed = Formulas.compile(house.model().text() + """
                half = ((1/r_i + 1/r_f)/c_res + (1/r_i + 1/r_0)/c_s)/2
                product = (1/(r_i*r_0) + 1/(r_f*r_i) + 1/(r_f*r_0))/(c_res*c_s)
                report tau_1 = 1/(half - sqrt(half^2 - product))
                report tau_2 = 1/(half + sqrt(half^2 - product))
                """);
        Fit expected = new LevenbergMarquardt().solve(Problem.of(closed.withValues(fit.values()), data));
        for (String name : List.of("tau_1", "tau_2")) {
            assertThat(fit.estimate(name).value())
                    .isCloseTo(expected.estimate(name).value(), withinPercentage(1e-4));
            assertThat(fit.estimate(name).standardError())
                    .isCloseTo(expected.estimate(name).standardError(), withinPercentage(1e-2));
        }
    }

    @Test
    void fewerMeasurementsThanUnknownsAreRefused() {
        Map<String, double[]> log = Buildings.log(House.USUAL, 5, Buildings.HOUR, 0, 0, 1);
        assertThatThrownBy(() -> fit(log, DEFAULTS.withStochastic(true))).hasMessageContaining("needs more");
    }

    @Test
    void anyNodeMayBeMeasured() {
        Dataset data = Dataset.of(Buildings.usualLog());
        Fit byNode = ThermalProblem.of(R3C2, data.withColumn("T_s", "wall")).fit();
        Fit byRole =
                ThermalProblem.of(R3C2, data.withColumn("structure", "wall")).fit();
        assertThat(byNode.values()).doesNotContainKey("T_s(start)");
        assertThat(byNode.problem().points()).isEqualTo(480);
        assertThat(byNode.cost()).isCloseTo(byRole.cost(), withinPercentage(1e-6));
        assertThat(byNode.estimate("r_i").value()).isCloseTo(House.USUAL.inner(), withinPercentage(1));
    }

    @ParameterizedTest
    @CsvSource({"INDOOR, 19", "OUTDOOR, 1", "STEADY, 16"})
    void unmeasuredNodesStartAsAsked(Initial initial, double expected) {
        Dataset data = Dataset.of(Buildings.usualLog());
        Model model = ThermalProblem.of(
                        R3C2,
                        data,
                        DEFAULTS.withInitial(initial).withValue("r_i", 0.002).withValue("r_0", 0.01))
                .model();
        assertThat(Simulation.of(model, data).series("T_s")[0]).isCloseTo(expected, within(1e-12));
    }

    @Test
    void derivedBoundsMakeRoomForAValueThatIsFixed() {
        Fit fit = fit(Buildings.usualLog(), DEFAULTS.withValue("r_f", 1e9).withFixed("r_f"));
        assertThat(fit.problem().fixed()).containsEntry("r_f", 1e9);
        assertThat(fit.converged()).isTrue();
    }

    @Test
    void buildingsShareKernelsButNotConstants() {
        Network network = Network.parse("known", R3C2.text() + "constant r_f = 0.02\n");
        Dataset data = Dataset.of(Buildings.usualLog());
        ThermalProblem first = ThermalProblem.of(network, data);
        ThermalProblem second = ThermalProblem.of(
                network, Dataset.of(Buildings.log(House.random(new Random(1)), 100, 600, 0.05, 0, 2)));
        assertThat(CompiledModel.of(second.model()).derivations())
                .isSameAs(CompiledModel.of(first.model()).derivations());
        Fit changed = ThermalProblem.of(network, data, DEFAULTS.withValue("r_f", 0.05))
                .fit();
        assertThat(changed.cost()).isGreaterThan(2 * first.fit().cost());
    }

    @Test
    void denseDataIsSearchedCoarselyAndFinishedInFull() {
        Fit fit = fit(Buildings.log(House.USUAL, 10_000, 60, 0.05, 0, 3), DEFAULTS);
        assertThat(fit.converged()).isTrue();
        assertThat(fit.problem().points()).isEqualTo(10_000);
        assertThat(fit.estimate("heat_loss").value())
                .isCloseTo(
                        House.USUAL.heatLoss(),
                        within(4 * fit.estimate("heat_loss").standardError()));
    }

    @Test
    void experimentsShareTheBuildingButNotItsInitialState() {
        Dataset both = Dataset.ofExperiments(Map.of(
                "A",
                Dataset.of(Buildings.usualLog()),
                "B",
                Dataset.of(Buildings.usualLog()).from(100 * Buildings.HOUR)));
        assertThat(ThermalProblem.of(R3C2, both).fit().values()).containsKeys("T_s(start)@A", "T_s(start)@B", "r_i");
    }

    @ParameterizedTest
    @CsvSource({"0.02, r3c2", "Infinity, r2c2"})
    void comparisonPicksTheGeneratingNetwork(double window, String expected) {
        List<Network> networks = Stream.of("r1c1", "r2c2", "TiTm", "r3c2")
                .map(Network::catalogue)
                .toList();
        for (int seed = 0; seed < 3; seed++) {
            Dataset data = Dataset.of(
                    Buildings.log(new House(6e6, 4.5e7, 0.002, 0.012, window), 400, Buildings.HOUR, 0.02, 0, seed));
            Comparison comparison = Comparison.of(networks, data, DEFAULTS, 0.25, Control.defaults());
            Comparison.Candidate choice = comparison.recommended().orElseThrow();
            assertThat(choice.name()).as(comparison.reason()).isEqualTo(expected);
            assertThat(choice.isAdequate()).isTrue();
            assertThat(choice.holdoutRmse()).isBetween(0.015, 0.03);
            assertThat(comparison.ranking().get(3).name()).isEqualTo("r1c1");
            assertThat(comparison.ranking().get(3).hasWhiteResiduals()).isFalse();
            assertThat(comparison.ranking().get(3).fit().warnings())
                    .anyMatch(warning -> warning.code().endsWith("-residuals"));
        }
    }

    @Test
    void withoutHeatingNoNetworkIsRecommended() {
        Map<String, double[]> log = Buildings.usualLog();
        Arrays.fill(log.get("heating"), 0);
        Comparison comparison =
                Comparison.of(List.of(Network.catalogue("r1c1")), Dataset.of(log), DEFAULTS, 0.25, Control.defaults());
        assertThat(comparison.recommended()).isEmpty();
        assertThat(comparison.ranking().get(0).fit().estimate("heat_loss").identifiable())
                .isFalse();
    }

    /** In the second case the heating is off for all of the rows on which the search begins. */
    @ParameterizedTest
    @ValueSource(ints = {0, 600})
    void aStochasticSearchOnTheBeginningFindsTheOptimumOfAllTheData(int unheatedRows) {
        Buildings.House house = Buildings.House.USUAL;
        Dataset data = Dataset.of(Buildings.log(house, 1500, Buildings.HOUR, 0.05, 0.002, 4, unheatedRows));
        ThermalProblem building = ThermalProblem.of(
                Network.catalogue("r3c2"), data, ThermalOptions.defaults().withStochastic(true));
        Map<String, Double> truth = Map.of(
                "c_res",
                house.air(),
                "c_s",
                house.structure(),
                "r_i",
                house.inner(),
                "r_0",
                house.outer(),
                "r_f",
                house.window());
        Fit fromTruth = new LevenbergMarquardt().solve(building.problem().withStarts(truth), Control.defaults());
        Fit fit = building.fit();
        assertThat(fit.converged()).isTrue();
        assertThat(fit.cost()).isLessThan(fromTruth.cost() + 1e-4);
    }
}
