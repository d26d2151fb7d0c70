package org.costate.ode.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.Stream;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.ode.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is narrow is found, however long the steps before it are. */
class ResolutionTest {
    private static final double ROOT_PI = Math.sqrt(Math.PI);

    /** A pulse in t, or in the state c = t, and its integral from 0 to 100. */
    record Pulse(String text, double area) {}

    static Stream<Pulse> pulses() {
        return Stream.of(
                new Pulse("exp(-((t - 37)/0.001)^2)", 0.001 * ROOT_PI),
                new Pulse("exp(-((c - 37)/0.01)^2)", 0.01 * ROOT_PI),
                new Pulse("1e4*exp(-((t - 37)/0.01)^2 - t/4)", 100 * ROOT_PI * Math.exp(-9.25 + 1e-4 / 64)),
                new Pulse("2^(-((t - 37)/0.01)^2)", 0.01 * ROOT_PI / Math.sqrt(Math.log(2))),
                new Pulse("tanh(20*(t - 35)) - tanh(20*(t - 35.01))", 0.02),
                new Pulse("erf(100*(c - 35)) - erf(100*(c - 35.1))", 0.2),
                new Pulse("1/(1 + exp(-1000*(t - 35))) - 1/(1 + exp(-1000*(t - 35.01)))", 0.01),
                new Pulse("1/cosh((t - 37)/0.1)^2", 0.2),
                new Pulse("1/(1 + ((t - 37)/0.001)^8)", 0.001 * Math.PI / 4 / Math.sin(Math.PI / 8)),
                new Pulse("sin(t/40)^100000", 40 * Math.sqrt(2 * Math.PI / 100_000.5)),
                new Pulse("1000*(exp(-1e4*t) - exp(-2e4*t))", 0.05));
    }

    /** Half a period of a wave that would take 1e11 steps to follow to the end. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "1e6*sin(1e6*pi*(t - 1))*(if(t < 1, 0, 1) - if(t < 1.000001, 0, 1))",
                "if(t >= 1 and t < 1.000001, 1e6*sin(1e6*pi*(t - 1)), 0)"
            })
    void aWaveThatSwitchesShutOutIsNotFollowed(String rate) {
        assertThat(new Run("y' = " + rate + "\ny(0) = 1", Stepping.defaults(), 30_000).series("y")[0])
                .isCloseTo(1 + 2 / Math.PI, within(1e-6));
    }

    @ParameterizedTest
    @MethodSource("pulses")
    void aNarrowPulseIsIntegrated(Pulse pulse) {
        String model = "c' = 1\nc(0) = 0\ny' = " + pulse.text() + "\ny(0) = 1";
        assertThat(new Run(model, Stepping.defaults(), 100).series("y")[0]).isCloseTo(1 + pulse.area(), within(1e-7));
    }

    @ParameterizedTest
    @CsvSource({"EXPLICIT, 0", "EXPLICIT, 3", "STIFF, 0", "STIFF, 3"})
    void aPulseThatMultipliesAStateHasItsDerivative(Scheme scheme, double height) {
        Run run = new Run(
                "parameter a = " + height + "\ny' = -a*y*exp(-((t - 37)/0.05)^2)\ny(0) = 1", Stepping.of(scheme), 100);
        double area = 0.05 * ROOT_PI;
        assertThat(run.sensitivities("y")[0]).isCloseTo(-area * Math.exp(-height * area), withinPercentage(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"AUTO, 1e-12", "AUTO, 1e-6", "AUTO, 1e-3", "STIFF, 1e-9"})
    void aFaintWaveHasItsDerivative(Scheme scheme, double amplitude) {
        Run run = new Run("parameter a = " + amplitude + "\ny' = a*sin(50*t) - y/10\ny(0) = 2", Stepping.of(scheme), 5);
        double truth = (Math.sin(250) / 10 - 50 * Math.cos(250) + 50 * Math.exp(-0.5)) / 2500.01;
        assertThat(run.sensitivities("y")[0]).isCloseTo(truth, withinPercentage(0.1));
    }

    @Test
    void aFrontSharperThanRoundingIsCrossed() {
        assertThat(new Run("y' = tanh(1e30*(t - 3))\ny(0) = 1", Stepping.defaults(), 10).series("y")[0])
                .isCloseTo(5, within(1e-7));
    }

    @Test
    void aSingularityThatCancelsIsCrossed() {
        // The rate of y is 1 in disguise.
        assertThat(new Run(
                                "x' = 1\nx(0) = -2.1\ny' = x/(1 - exp(-x)) - x/2 - x/2/tanh(x/2) + 1\ny(0) = 1",
                                Stepping.defaults(),
                                4.2)
                        .series("y")[0])
                .isCloseTo(5.2, within(1e-7));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e-6", "1e-9", "1e-13"})
    void noStepJumpsOverThePoleOfASaturatingRate(String half) {
        String model = "g = 0.5*S/(" + half + " + S)*X\nX' = g\nS' = -2*g\nX(0) = 0.01\nS(0) = 20";
        assertThat(new Run(model, Stepping.defaults(), 48).series("X")[0]).isCloseTo(10.01, within(1e-6));
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "EXACT", "EXPLICIT", "STIFF"})
    void aSwitchOfTheStateIsFoundHoweverFarApartTheInstantsAre(Scheme scheme) {
        String model = "x' = v\nv' = -x\nn' = if(x > 0.999, 1, 0)\nx(0) = 0\nv(0) = 1\nn(0) = 0";
        assertThat(new Run(model, Stepping.of(scheme), 20 * Math.PI).series("n")[0])
                .isCloseTo(20 * Math.acos(0.999), withinPercentage(0.1));
    }
}
