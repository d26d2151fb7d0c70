package org.costate.thermal.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.binding.Measurements;

/** Looks for hints that a unit or a sign which nobody stated is not the one assumed, which makes a fit's numbers wrong. */
final class Plausibility {
    /** Temperatures further apart than this are in different units. */
    private static final double WIDEST_DIFFERENCE = 200;

    /** In s. Nobody measures a building for less, so t is then likely in another unit. */
    private static final double SHORTEST_SPAN = 3 * 3600;

    /** A shorter step is as likely a count of minutes or hours. */
    private static final double SHORTEST_STEP = 60;

    private static final double LONGEST_STEP = 86_400;

    /** In Unix seconds this is the year 5138, and in milliseconds 1973. */
    private static final double LATEST_SECOND = 1e11;

    /** In W/K; a well insulated test cell loses more. */
    private static final double LEAST_CONDUCTANCE = 5;

    /** In °C. A warmer room is likely given in °F. */
    private static final double WARMEST_ROOM = 50;

    private Plausibility() {}

    static List<Warning> check(
            Circuit circuit, ColumnUnits units, BuildingScales scales, List<Measurements> experiments) {
        requireOneScale(units, scales);
        if (units.isAssumed(ColumnUnits.TIME) && experiments.get(0).start() > LATEST_SECOND) {
            throw new InputException("t begins at "
                    + Numbers.brief(experiments.get(0).start())
                    + ", which is no time in seconds; for Unix milliseconds, give " + Setting.UNIT.to("t", "ms"));
        }
        List<Warning> warnings = new ArrayList<>();
        if (units.isAssumed(ColumnUnits.TIME)
                && experiments.get(0).calendar() == null
                && (scales.span() < SHORTEST_SPAN || scales.step() > LONGEST_STEP || scales.step() < SHORTEST_STEP)) {
            warnings.add(doubt("t is taken in seconds, which puts the rows " + Numbers.brief(scales.step())
                    + " s apart over " + Numbers.brief(scales.span())
                    + " s; capacities and time constants depend on it. State it with " + Setting.UNIT.to("t", "ms")
                    + ", s, min, h or d"));
        }
        for (Circuit.Supply supply : circuit.supplies()) {
            if (!supply.solar()
                    && supply.factor() == null
                    && units.isAssumed(supply.name())
                    && scales.sizes().getOrDefault(supply.name(), 0.0) > 0
                    && scales.conductance() < LEAST_CONDUCTANCE) {
                warnings.add(doubt(supply.name() + " is taken in W, which makes the heat loss about "
                        + Numbers.rounded(scales.conductance(), 1)
                        + " W/K, less than any building's. State its unit with " + Setting.UNIT.to(supply.name(), "kW")
                        + " or W"));
            }
        }
        circuit.supplies().stream()
                .filter(supply -> onlyCools(supply.name(), experiments))
                .forEach(supply -> warnings.add(new Warning(
                        "sign-assumed",
                        supply.name() + " is never above zero, so it is taken to draw heat out of the building;"
                                + " if it heats, change the column's sign")));
        double warmest = circuit.sensors().stream()
                .mapToDouble(sensor -> scales.firsts().getOrDefault(sensor.name(), Double.NaN))
                .filter(Double::isFinite)
                .min()
                .orElse(0);
        if (units.ofNodes() == Unit.CELSIUS_OR_KELVIN && warmest > WARMEST_ROOM && warmest < WIDEST_DIFFERENCE) {
            String sensor = circuit.sensors().get(0).name();
            warnings.add(doubt("the measured temperatures begin at " + Numbers.rounded(warmest, 3)
                    + ", and are taken in degC. State their unit with " + Setting.UNIT.to(sensor, "degF")
                    + " or degC"));
        }
        return warnings.stream().distinct().toList();
    }

    private static boolean onlyCools(String supply, List<Measurements> experiments) {
        DoubleSummaryStatistics powers = experiments.stream()
                .flatMap(experiment -> experiment.inputs().stream())
                .filter(input -> input.name().equals(supply))
                .flatMapToDouble(input -> Arrays.stream(input.values()))
                .summaryStatistics();
        return powers.getMin() < 0
                && powers.getMax() <= 0
                && !supply.toLowerCase(Locale.ROOT).contains("cool");
    }

    private static void requireOneScale(ColumnUnits units, BuildingScales scales) {
        List<Map.Entry<String, Double>> firsts = scales.firsts().entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .toList();
        Map.Entry<String, Double> coldest = firsts.get(0);
        Map.Entry<String, Double> warmest = firsts.get(firsts.size() - 1);
        if (warmest.getValue() - coldest.getValue() > WIDEST_DIFFERENCE
                && (units.isAssumed(coldest.getKey()) || units.isAssumed(warmest.getKey()))) {
            throw new InputException(warmest.getKey() + " begins at " + Numbers.brief(warmest.getValue()) + " and "
                    + coldest.getKey() + " at "
                    + Numbers.brief(coldest.getValue()) + ", so they seem to differ in unit; state both, as in "
                    + Setting.UNIT.to(warmest.getKey(), "K") + " and " + Setting.UNIT.to(coldest.getKey(), "degC"));
        }
    }

    private static Warning doubt(String message) {
        return new Warning("unit-assumed", message);
    }
}
