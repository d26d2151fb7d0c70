package org.costate.thermal.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.costate.core.InputException;
import org.costate.core.Parameter;
import org.costate.core.internal.text.Numbers;

/**
 * Chooses the start and the bounds of each unknown, from the building's scales and the unknown's place in it. The factors
 * are rules of thumb, which {@code ThermalProblemTest} holds by fitting random buildings from these starts.
 */
final class StartsAndBounds {
    private static final double TEMPERATURE_MARGIN = 50;
    private static final double ROOM_TEMPERATURE = 20;

    private final Circuit circuit;
    private final BuildingScales scales;
    private final Map<String, Double> chosen;

    /** The conductance of one zone. */
    private final double conductance;

    private record Range(double start, double lower, double upper) {}

    /**
     * Creates the chooser.
     *
     * @param chosen the starts that the user set
     */
    StartsAndBounds(Circuit circuit, BuildingScales scales, Map<String, Double> chosen) {
        this.circuit = circuit;
        this.scales = scales;
        this.chosen = chosen;
        conductance = scales.conductance()
                / circuit.nodes().stream().filter(Circuit.Node::zone).count();
    }

    /** Returns what follows the name in a {@code parameter} statement, as do the other methods. */
    String of(Circuit.Use use) {
        Range derived =
                switch (use.quantity()) {
                    case CAPACITY ->
                        decades(
                                Math.max(capacity(use.owner()), 2 * leastCapacity(use.owner())),
                                leastCapacity(use.owner()),
                                scales.conductance() * Math.max(scales.span(), 1e6) * 1e3);
                    case RESISTANCE -> decades(resistance(use.value()), 1e-4 / scales.conductance(), 1e4 / conductance);
                    case LAG -> decades(scales.step(), scales.step() / 100, scales.span());
                    case GAIN -> new Range(1, 0, Double.POSITIVE_INFINITY);
                    case APERTURE -> new Range(aperture(use.owner()), 0, Double.POSITIVE_INFINITY);
                    case POWER ->
                        circuit.thermostatOf(use.value()).isPresent()
                                ? new Range(2 * scales.power(), 0, Double.POSITIVE_INFINITY)
                                : new Range(scales.power() / 10, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
                    case SET_POINT -> temperature(scales.indoors());
                    case HYSTERESIS -> new Range(Math.max(0.2, scales.swing()), 0.1, 20);
                    case TEMPERATURE ->
                        temperature(
                                scales.extraDecades() > 0
                                        ? ROOM_TEMPERATURE
                                        : scales.temperatures().getAverage());
                };
        Double set = chosen.get(use.value());
        if (set != null && !use.quantity().admits(set)) {
            throw new InputException("the " + use.quantity() + " " + use.value() + " is set to " + Numbers.exact(set)
                    + "; give " + use.quantity().demand());
        }
        Circuit.Given given = circuit.given().get(use.value());
        if (given == null || Double.isNaN(given.lower())) {
            return text(use.value(), derived, given == null ? Double.NaN : given.value());
        }
        boolean inside = derived.start() > given.lower() && derived.start() < given.upper();
        double start = set != null
                ? set
                : !Double.isNaN(given.value())
                        ? given.value()
                        : inside
                                ? rounded(derived.start())
                                : Parameter.between(use.value(), given.lower(), given.upper())
                                        .start();
        // The model divides by it, so the search must not touch a bound of 0.
        double lower = given.lower() == 0 && use.quantity().isPositive()
                ? Math.min(derived.lower(), start / 1e3)
                : given.lower();
        return text(new Range(Math.max(lower, Math.min(given.upper(), start)), lower, given.upper()));
    }

    /** Returns the range of a node's initial temperature, which starts at a sensor's first value. */
    String ofInitial(String node, Optional<Circuit.Sensor> nearest) {
        double first = nearest.map(sensor -> scales.firsts().get(sensor.name())).orElse(ROOM_TEMPERATURE);
        return text(node + "(start)", temperature(first), Double.NaN);
    }

    String ofNoise(String name, double secondsPerUnit) {
        double typical = scales.change() / Math.sqrt(scales.step() / secondsPerUnit);
        return text(name, decades(typical / 3, typical * 1e-4, typical * 1e4), Double.NaN);
    }

    String ofError(String name) {
        return text(name, decades(scales.change() / 3, scales.change() * 1e-3, scales.change() * 1e3), Double.NaN);
    }

    /** A node with less would let its thermostat switch many times in each row, which no data shows and takes hours to run. */
    private double leastCapacity(String node) {
        double timeConstant = Math.min(scales.step(), 3600);
        return conductance * (cycles(node) ? 10 * timeConstant : timeConstant / 100);
    }

    private boolean cycles(String node) {
        return circuit.thermostats().stream()
                .anyMatch(thermostat -> thermostat.node().equals(node) && thermostat.hysteresis() != null);
    }

    private double capacity(String name) {
        if (cycles(name)) {
            // The heater's surplus over the mean power makes the usual change from one row to the next.
            return scales.power() * scales.step() / scales.change();
        }
        boolean zone = circuit.node(name).orElseThrow().zone();
        boolean heater = !zone
                && circuit.supplies().stream()
                        .anyMatch(supply -> !supply.solar() && supply.node().equals(name));
        boolean alone = circuit.nodes().stream().allMatch(node -> node.zone() || node.capacity() == null);
        return conductance * scales.timeConstant() * (heater ? 0.02 : zone && !alone ? 0.15 : 1);
    }

    /** Air and the mass around it exchange heat far more easily than either loses it. */
    private double resistance(String name) {
        Circuit.Resistor resistor = circuit.resistors().stream()
                .filter(one -> one.resistance().equals(name))
                .findFirst()
                .orElseThrow();
        List<String> ends = List.of(resistor.first(), resistor.second());
        if (ends.stream().anyMatch(circuit::isBoundary)) {
            long ways = circuit.resistors().stream()
                    .filter(one -> circuit.isBoundary(one.first()) || circuit.isBoundary(one.second()))
                    .count();
            return ways / scales.conductance();
        }
        return (ends.stream().allMatch(end -> circuit.node(end).orElseThrow().zone()) ? 1 : 0.2) / conductance;
    }

    private double aperture(String column) {
        double irradiance = scales.sizes().getOrDefault(column, 0.0);
        long apertures =
                circuit.supplies().stream().filter(Circuit.Supply::solar).count();
        return 0.2 * scales.power() / (irradiance > 0 ? irradiance : 100) / apertures;
    }

    private Range temperature(double start) {
        return new Range(
                start,
                Math.floor(scales.temperatures().getMin() - TEMPERATURE_MARGIN),
                Math.ceil(scales.temperatures().getMax() + TEMPERATURE_MARGIN));
    }

    private Range decades(double start, double lower, double upper) {
        return new Range(
                Double.parseDouble(Numbers.rounded(start, 2)),
                Double.parseDouble("1e" + ((int) Math.floor(Math.log10(lower)) - scales.extraDecades())),
                Double.parseDouble("1e" + ((int) Math.ceil(Math.log10(upper)) + scales.extraDecades())));
    }

    private static double rounded(double value) {
        return Double.parseDouble(Numbers.rounded(value, 4));
    }

    /** Derived bounds are no statement of the user's, so they give way to any start that is. */
    private String text(String name, Range derived, double stated) {
        double start = chosen.getOrDefault(name, Double.isNaN(stated) ? rounded(derived.start()) : stated);
        double slack = derived.lower() > 0 && start > 0 ? start * 0.99 : TEMPERATURE_MARGIN;
        return text(new Range(
                start,
                start < derived.lower() ? rounded(start - slack) : derived.lower(),
                start > derived.upper() ? rounded(start + slack) : derived.upper()));
    }

    private static String text(Range range) {
        return " = " + number(range.start()) + " in [" + number(range.lower()) + ", " + number(range.upper()) + "]";
    }

    static String number(double value) {
        String brief = Numbers.brief(value);
        return Double.isFinite(value) && Double.parseDouble(brief) == value ? brief : Numbers.exact(value);
    }
}
