package org.costate.thermal.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.thermal.Initial;
import org.jspecify.annotations.Nullable;

/** Writes a network as the text of a model that a person can read and edit. */
final class ModelWriter {
    /** The spread of a measured start, in K. Far above any sensor's error, it lets the first measurement decide. */
    private static final String MEASURED_SPREAD = "sd 1";

    /** The spread of a start that is only a guess. */
    private static final String GUESSED_SPREAD = "sd 3";

    private final Circuit circuit;
    private final ColumnUnits units;
    private final ModelChoices choices;
    private final StartsAndBounds starts;
    private final AddedNames added;
    private final double seconds;
    private final List<String> parameters = new ArrayList<>();
    private final Map<String, String> stated = new LinkedHashMap<>();
    private final Map<String, String> readings = new HashMap<>();
    private final Map<String, String> switches = new HashMap<>();
    private final String text;

    ModelWriter(Circuit circuit, ColumnUnits units, ModelChoices choices, BuildingScales scales) {
        this.circuit = circuit;
        this.units = units;
        this.choices = choices;
        starts = new StartsAndBounds(circuit, scales, choices.values());
        added = new AddedNames(circuit.names());
        seconds = units.of(ColumnUnits.TIME).factor();
        units.all().forEach((name, unit) -> stated.put(name, unit.toString()));
        for (Circuit.Sensor sensor : circuit.sensors()) {
            readings.put(sensor.name(), sensor.lag() == null ? sensor.node() : added.fresh(sensor.name() + "_reading"));
        }
        for (Circuit.Thermostat thermostat : circuit.thermostats()) {
            switches.put(thermostat.heat(), added.fresh(thermostat.heat() + "_on"));
        }
        text = write();
    }

    String text() {
        return text;
    }

    /** Returns the unit of each name that a result shows. */
    Map<String, String> units() {
        return stated;
    }

    private String write() {
        declareValues();
        List<List<String>> body = List.of(equations(), thermostats(), initialValues(), observations(), reports());
        List<String> defined =
                added.neededBy(body.stream().flatMap(List::stream).collect(Collectors.joining("\n")));
        List<String> title = List.of(
                "# The thermal network " + Excerpts.shorten(circuit.text().name()) + ".",
                "# Heat flows are in W, temperatures in " + units.ofNodes() + ", and t in " + units.of(ColumnUnits.TIME)
                        + ".");
        return Stream.concat(Stream.of(title, parameters, inputs(), defined), body.stream())
                .filter(section -> !section.isEmpty())
                .map(section -> String.join("\n", section) + "\n")
                .collect(Collectors.joining("\n"));
    }

    private void declareValues() {
        Set<String> declared = new HashSet<>();
        for (Circuit.Use use : circuit.uses()) {
            if (NetworkParser.isName(use.value()) && declared.add(use.value())) {
                Circuit.Given given = circuit.given().get(use.value());
                String range = starts.of(use);
                String unit = use.quantity().isTemperature()
                        ? units.ofNodes().toString()
                        : use.quantity().unit();
                if (given != null && given.constant()) {
                    parameters.add(commented(
                            "constant " + use.value() + " = "
                                    + StartsAndBounds.number(choices.values().getOrDefault(use.value(), given.value())),
                            unit));
                } else {
                    declare(use.value(), range, unit);
                }
            }
        }
    }

    private void declare(String name, String range, String unit) {
        parameters.add(commented("parameter " + name + range, unit));
        stated.put(name, unit);
    }

    private static String commented(String statement, Object comment) {
        return comment.toString().isEmpty() ? statement : statement + "  # " + comment;
    }

    private List<String> inputs() {
        // Data with dates, such as the weather for a forecast, is then counted in the same unit.
        List<String> lines =
                new ArrayList<>(seconds == 1 ? List.of() : List.of("time in " + units.of(ColumnUnits.TIME)));
        for (String input : circuit.inputs()) {
            String kind = choices.held().contains(input)
                    ? "hold"
                    : circuit.interpolations().get(input);
            lines.add(commented("input " + input + (kind == null ? "" : ": " + kind), units.of(input)));
        }
        return lines;
    }

    /** Returns a boundary's or a supply's value in the model's unit, now or at the start. */
    private String input(String name, boolean first) {
        return circuit.isColumn(name) ? units.inModel(name, first ? "first(" + name + ")" : name) : name;
    }

    private String temperature(String name) {
        return circuit.isBoundary(name) ? input(name, false) : name;
    }

    private String power(Circuit.Supply supply, boolean first) {
        String on = switches.get(supply.name());
        String power = (supply.factor() == null ? "" : supply.factor() + "*") + input(supply.name(), first);
        return on == null ? power : first ? "0" : on + "*" + power;
    }

    private List<String> thermostats() {
        return circuit.thermostats().stream().flatMap(this::statements).toList();
    }

    /** With no hysteresis the node slides along its set point, on just the power that holds it there. */
    private Stream<String> statements(Circuit.Thermostat thermostat) {
        if (choices.stochastic()) {
            throw circuit.text()
                    .error(
                            thermostat.line(),
                            "a thermostat cannot go with " + Setting.STOCHASTIC
                                    + ", for a filter cannot tell when a disturbed node switches it; fit without noise, or"
                                    + " give the power that was delivered as the column of a `heat` line");
        }
        String on = switches.get(thermostat.heat());
        String setPoint = input(thermostat.setPoint(), false);
        if (thermostat.hysteresis() == null) {
            return Stream.of(on + " = if(" + thermostat.node() + " < " + setPoint + ", 1, 0)");
        }
        String half = thermostat.hysteresis() + "/2, initially: " + on;
        return Stream.of(
                on + "(start) = 0",
                "when " + thermostat.node() + " < " + setPoint + " - " + half + " = 1",
                "when " + thermostat.node() + " > " + setPoint + " + " + half + " = 0");
    }

    private List<String> nodes(Predicate<Circuit.Node> test) {
        return circuit.nodes().stream().filter(test).map(Circuit.Node::name).toList();
    }

    private List<String> equations() {
        new KronReduction(circuit, added, supply -> power(supply, false))
                .remove(nodes(node -> node.capacity() == null), this::temperature)
                .forEach(added::define);
        List<String> lines = new ArrayList<>();
        for (Circuit.Node node : circuit.nodes()) {
            if (node.capacity() != null) {
                lines.add(rate(node.capacity(), node.name())
                        + String.join(" + ", flowsInto(node.name()))
                        + noise(node.name()));
            }
        }
        for (Circuit.Sensor sensor : circuit.sensors()) {
            if (sensor.lag() != null) {
                lines.add(rate(sensor.lag(), reading(sensor)) + sensor.node() + " - " + reading(sensor));
            }
        }
        return lines;
    }

    private String reading(Circuit.Sensor sensor) {
        return Objects.requireNonNull(readings.get(sensor.name()));
    }

    private String rate(String factor, String state) {
        return factor + "*" + state + "'" + (seconds == 1 ? "" : "/" + Numbers.exact(seconds)) + " = ";
    }

    private List<String> flowsInto(String node) {
        List<String> flows = new ArrayList<>();
        for (Circuit.Resistor resistor : circuit.resistors()) {
            if (resistor.first().equals(node) || resistor.second().equals(node)) {
                String other = resistor.first().equals(node) ? resistor.second() : resistor.first();
                flows.add("(" + temperature(other) + " - " + node + ")/" + resistor.resistance());
            }
        }
        circuit.supplies().stream()
                .filter(supply -> supply.node().equals(node))
                .forEach(supply -> flows.add(power(supply, false)));
        return flows;
    }

    private String noise(String node) {
        if (!choices.stochastic()) {
            return "";
        }
        String name = added.fresh("noise_" + node);
        declare(name, starts.ofNoise(name, seconds), "K/sqrt(" + units.of(ColumnUnits.TIME) + ")");
        return ": noise " + name;
    }

    private Optional<Circuit.Sensor> sensorAt(String node) {
        return circuit.sensors().stream()
                .filter(sensor -> sensor.node().equals(node))
                .min(Comparator.comparing(sensor -> sensor.lag() != null));
    }

    private String first(Circuit.Sensor sensor) {
        return input(sensor.name(), true);
    }

    private List<String> initialValues() {
        Map<String, String> balanced = new HashMap<>();
        if (choices.initial() == Initial.STEADY) {
            List<String> unmeasured = nodes(node -> sensorAt(node.name()).isEmpty());
            unmeasured.forEach(node -> balanced.put(node, added.fresh(node + "_steady")));
            UnaryOperator<String> atStart = name -> sensorAt(name)
                    .map(this::first)
                    .orElseGet(() ->
                            circuit.isBoundary(name) ? input(name, true) : Objects.requireNonNull(balanced.get(name)));
            new KronReduction(circuit, added, supply -> power(supply, true))
                    .remove(unmeasured, atStart)
                    .forEach((node, formula) -> added.define(atStart.apply(node), formula));
        }
        List<String> lines = new ArrayList<>();
        for (String node : nodes(one -> one.capacity() != null)) {
            lines.add(node + "(start)" + initialValue(node, balanced.get(node)));
        }
        for (Circuit.Sensor sensor : circuit.sensors()) {
            if (sensor.lag() != null) {
                lines.add(reading(sensor) + "(start)" + known(first(sensor), MEASURED_SPREAD));
            }
        }
        return lines;
    }

    private String initialValue(String node, @Nullable String balanced) {
        Optional<Circuit.Sensor> own = sensorAt(node).filter(sensor -> sensor.lag() == null);
        Double set = choices.values().get(node + "(start)");
        if (set != null && (own.isPresent() || choices.initial() != Initial.ESTIMATE)) {
            return known(StartsAndBounds.number(set), MEASURED_SPREAD);
        }
        if (own.isPresent()) {
            return known(first(own.get()), MEASURED_SPREAD);
        }
        Optional<Circuit.Sensor> nearest = circuit.reachedFrom(node).stream()
                .flatMap(name -> sensorAt(name).stream())
                .findFirst();
        if (choices.initial() == Initial.ESTIMATE) {
            stated.put(node + "(start)", units.ofNodes().toString());
            return starts.ofInitial(node, nearest) + ": per experiment";
        }
        if (balanced != null || choices.initial() == Initial.OUTDOOR) {
            return known(
                    balanced != null
                            ? balanced
                            : input(circuit.boundaries().get(0).name(), true),
                    GUESSED_SPREAD);
        }
        return known(
                first(nearest.orElseThrow(() -> circuit.text()
                        .error(
                                0,
                                "no sensor is connected to " + node
                                        + ", so it cannot start at the indoor temperature; add one, or choose another "
                                        + Setting.INITIAL))),
                GUESSED_SPREAD);
    }

    private String known(String formula, String spread) {
        return " = " + formula + (choices.stochastic() ? ": " + spread : "");
    }

    private List<String> observations() {
        List<String> lines = new ArrayList<>();
        for (Circuit.Sensor sensor : circuit.sensors()) {
            String formula = units.asMeasured(sensor.name(), reading(sensor));
            String line = "observe " + sensor.name() + (formula.equals(sensor.name()) ? "" : " = " + formula);
            if (choices.stochastic()) {
                String name = added.fresh("sd_" + sensor.name());
                declare(name, starts.ofError(name), units.of(sensor.name()) == Unit.FAHRENHEIT ? "degF" : "K");
                line += ": sd " + name;
            }
            lines.add(line);
        }
        return lines;
    }

    private List<String> reports() {
        KronReduction envelope = new KronReduction(circuit, added, supply -> "0");
        envelope.remove(nodes(node -> !node.zone()), name -> name);
        List<String> zones = nodes(Circuit.Node::zone);
        List<String> lines = new ArrayList<>();
        report(lines, "heat_loss", envelope.conductance(zones, any -> true), "W/K");
        for (String zone : zones.size() > 1 ? zones : List.<String>of()) {
            report(lines, "heat_loss_" + zone, envelope.conductance(List.of(zone), any -> true), "W/K");
        }
        for (Circuit.Boundary boundary :
                circuit.boundaries().size() > 1 ? circuit.boundaries() : List.<Circuit.Boundary>of()) {
            report(lines, "heat_loss_" + boundary.name(), envelope.conductance(zones, boundary.name()::equals), "W/K");
        }
        report(lines, "total_capacity", sumOf(Quantity.CAPACITY), Quantity.CAPACITY.unit());
        report(lines, "solar_aperture", sumOf(Quantity.APERTURE), Quantity.APERTURE.unit());
        long states = nodes(node -> node.capacity() != null).size()
                + circuit.sensors().stream()
                        .filter(sensor -> sensor.lag() != null)
                        .count();
        for (int mode = 1; mode <= states; mode++) {
            stated.put(BuildingSource.TIME_CONSTANT + mode, "s");
        }
        return lines;
    }

    private String sumOf(Quantity quantity) {
        return circuit.uses().stream()
                .filter(use -> use.quantity() == quantity)
                .map(Circuit.Use::value)
                .collect(Collectors.joining(" + "));
    }

    private void report(List<String> lines, String name, String formula, String unit) {
        if (!formula.isEmpty()) {
            lines.add(commented("report " + name + " = " + formula, unit));
            stated.put(name, unit);
        }
    }
}
