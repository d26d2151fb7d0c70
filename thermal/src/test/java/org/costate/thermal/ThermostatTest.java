package org.costate.thermal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Simulation;
import org.costate.core.Warning;
import org.costate.solvers.Fit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThermostatTest {
    private static final double CAPACITY = 4e6;
    private static final double RESISTANCE = 0.01;
    private static final double POWER = 3000;
    private static final double OUTDOOR = 5;
    private static final double[] TIMES =
            IntStream.range(0, 145).mapToDouble(row -> 600.0 * row).toArray();
    private static final String ROOM = """
        network 1
        zone air capacity c
        boundary outdoor
        resistance r between air and outdoor
        heat heater into air
        constant heater = 3000
        sensor indoor at air
        """;

    /** The room's temperature in closed form, from 16 degrees, as arcs of exponentials between the switches. */
    private static double room(double time, double low, double high) {
        double tau = CAPACITY * RESISTANCE;
        double from = 16;
        double left = time;
        for (boolean on = true; ; on = !on) {
            double goal = OUTDOOR + (on ? POWER * RESISTANCE : 0);
            double to = on ? high : low;
            double arc = tau * Math.log((goal - from) / (goal - to));
            if (left <= arc) {
                return goal + (from - goal) * Math.exp(-left / tau);
            }
            if (low == high) {
                return low;
            }
            left -= arc;
            from = to;
        }
    }

    private static Dataset log(double low, double high) {
        double[] indoor =
                Arrays.stream(TIMES).map(time -> room(time, low, high)).toArray();
        double[] wanted =
                Arrays.stream(TIMES).map(time -> 1.8 * (low + high) / 2 + 32).toArray();
        return Dataset.of(Map.of(
                "t",
                TIMES,
                "indoor",
                indoor,
                "wanted",
                wanted,
                "outdoor",
                Arrays.stream(TIMES).map(time -> OUTDOOR).toArray()));
    }

    @ParameterizedTest
    @CsvSource({"20 hysteresis 2, 19, 21", "20.5, 20.5, 20.5", "wanted hysteresis 1 hold, 19, 20", "wanted, 21, 21"})
    void theRoomFollowsTheClosedForm(String setting, double low, double high) {
        Network network = Network.parse("room", ROOM + "thermostat heater at air setpoint " + setting);
        ThermalOptions options = ThermalOptions.defaults().withUnit("indoor", "degC");
        Dataset data = log(low, high);
        Model model = ThermalProblem.of(
                        network, data, setting.startsWith("wanted") ? options.withUnit("wanted", "degF") : options)
                .model()
                .withValues(Map.of("c", CAPACITY, "r", RESISTANCE));
        double[] expected =
                Arrays.stream(TIMES).map(time -> room(time, low, high)).toArray();
        assertThat(Simulation.of(model, data).series("air")).containsExactly(expected, within(1e-5));
    }

    @Test
    void aFitFindsTheSetPointAndTheHysteresisWithNoStarts() {
        Network network =
                Network.parse("room", ROOM + "parameter set\nthermostat heater at air setpoint set hysteresis band");
        Fit fit = ThermalProblem.of(network, log(19.2, 21.6)).fit();
        assertThat(fit.estimate("set").value()).isCloseTo(20.4, within(1e-4));
        assertThat(fit.estimate("band").value()).isCloseTo(2.4, within(1e-4));
        assertThat(fit.estimate("heat_loss").value()).isCloseTo(1 / RESISTANCE, within(1e-2));
        assertThat(fit.estimate("tau_1").value()).isCloseTo(CAPACITY * RESISTANCE, within(5.0));
        assertThat(fit.warnings()).extracting(Warning::code).doesNotContain("out-of-phase");
    }

    @Test
    void aFitThatCannotFollowTheCyclesSaysSo() {
        Network network = Network.parse(
                "room",
                ROOM
                        + "constant r = 0.01\nconstant c = 4e6\nparameter set\nthermostat heater at air setpoint set hysteresis 6");
        Fit fit = ThermalProblem.of(network, log(19.2, 21.6)).fit();
        assertThat(fit.warnings()).extracting(Warning::code).contains("out-of-phase");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "thermostat heatr at air setpoint 20|did you mean heater?",
                "thermostat heater at outdoor setpoint 20|outdoor is no node with a capacity",
                "thermostat heater at air|expected `setpoint`",
                "thermostat heater at air setpoint 20 hysteresis -1|give a positive number",
                "thermostat heater at air setpoint indoor|already the name of a set point",
                "thermostat heater at air setpoint 20;thermostat heater at air setpoint 9|already has a thermostat on line 8",
                "thermostat heater at air setpoint 20|room:8: a thermostat cannot go with"
            })
    void mistakesAreRefused(String lines, String message) {
        assertThatThrownBy(() -> Network.parse("room", ROOM + lines.replace(';', '\n'))
                        .modelText(ThermalOptions.defaults().withStochastic(true)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
