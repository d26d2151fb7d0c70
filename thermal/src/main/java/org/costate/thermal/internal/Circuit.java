package org.costate.thermal.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.costate.core.internal.model.ModelText;
import org.jspecify.annotations.Nullable;

/**
 * A network as plain data. Each capacity, resistance, gain and lag is the text of a name or of a number.
 *
 * @param given the constants, and the parameters whose start or bounds the network states
 * @param interpolations the option of each input that has one
 */
public record Circuit(
        ModelText text,
        List<Node> nodes,
        List<Boundary> boundaries,
        List<Resistor> resistors,
        List<Supply> supplies,
        List<Sensor> sensors,
        List<Thermostat> thermostats,
        Map<String, Given> given,
        Map<String, String> interpolations) {

    public record Node(String name, @Nullable String capacity, boolean zone, int line) {}

    public record Boundary(String name, int line) {}

    public record Resistor(String resistance, String first, String second, int line) {}

    /** A heat or solar input, whose factor is its gain or its aperture. */
    public record Supply(
            String name, String node, @Nullable String factor, boolean solar, boolean optional, int line) {}

    public record Sensor(String name, String node, @Nullable String lag, boolean optional, int line) {}

    /** What switches a heat input, by the temperature of a node. */
    public record Thermostat(
            String heat,
            String node,
            String setPoint,
            @Nullable String hysteresis,
            int line) {}

    /** What a {@code constant} or {@code parameter} statement says; NaN where it is silent. */
    record Given(boolean constant, double value, double lower, double upper, int line) {}

    /** One place where a value serves. */
    record Use(String value, Quantity quantity, String owner, int line) {}

    Circuit with(List<Supply> newSupplies, List<Sensor> newSensors) {
        return new Circuit(
                text,
                nodes,
                boundaries,
                resistors,
                List.copyOf(newSupplies),
                List.copyOf(newSensors),
                thermostats,
                given,
                interpolations);
    }

    List<Use> uses() {
        List<Use> uses = new ArrayList<>();
        for (Node node : nodes) {
            addUse(uses, node.capacity(), Quantity.CAPACITY, node.name(), node.line());
        }
        for (Resistor resistor : resistors) {
            addUse(
                    uses,
                    resistor.resistance(),
                    Quantity.RESISTANCE,
                    resistor.first() + " to " + resistor.second(),
                    resistor.line());
        }
        for (Supply supply : supplies) {
            addUse(
                    uses,
                    supply.factor(),
                    supply.solar() ? Quantity.APERTURE : Quantity.GAIN,
                    supply.name(),
                    supply.line());
            addUse(uses, isColumn(supply.name()) ? null : supply.name(), Quantity.POWER, supply.node(), supply.line());
        }
        for (Sensor sensor : sensors) {
            addUse(uses, sensor.lag(), Quantity.LAG, sensor.name(), sensor.line());
        }
        for (Boundary boundary : boundaries) {
            addUse(
                    uses,
                    isColumn(boundary.name()) ? null : boundary.name(),
                    Quantity.TEMPERATURE,
                    boundary.name(),
                    boundary.line());
        }
        thermostats.forEach(thermostat -> addUses(uses, thermostat));
        return uses;
    }

    private void addUses(List<Use> uses, Thermostat thermostat) {
        String setPoint = isColumn(thermostat.setPoint()) ? null : thermostat.setPoint();
        addUse(uses, setPoint, Quantity.SET_POINT, thermostat.heat(), thermostat.line());
        addUse(uses, thermostat.hysteresis(), Quantity.HYSTERESIS, thermostat.heat(), thermostat.line());
    }

    private static void addUse(List<Use> uses, @Nullable String value, Quantity quantity, String owner, int line) {
        if (value != null) {
            uses.add(new Use(value, quantity, owner, line));
        }
    }

    /** Tells whether a boundary, supply or set point comes from the data, and is no number, constant or parameter. */
    public boolean isColumn(String name) {
        return NetworkParser.isName(name) && !given.containsKey(name);
    }

    Optional<Thermostat> thermostatOf(String heat) {
        return thermostats.stream()
                .filter(thermostat -> thermostat.heat().equals(heat))
                .findFirst();
    }

    List<String> inputs() {
        return Stream.of(
                        boundaries.stream().map(Boundary::name),
                        supplies.stream().map(Supply::name),
                        thermostats.stream().map(Thermostat::setPoint))
                .flatMap(names -> names)
                .filter(this::isColumn)
                .distinct()
                .toList();
    }

    public List<String> columns() {
        return Stream.concat(inputs().stream(), sensors.stream().map(Sensor::name))
                .toList();
    }

    /** Returns the columns that the data need not have. */
    public List<String> optionalColumns() {
        Stream<String> inputs = inputs().stream()
                .filter(name ->
                        supplies.stream().anyMatch(supply -> supply.name().equals(name)))
                .filter(name -> supplies.stream()
                        .allMatch(supply -> supply.optional() || !supply.name().equals(name)));
        return Stream.concat(inputs, optionalSensors().stream()).toList();
    }

    public List<String> optionalSensors() {
        return sensors.stream().filter(Sensor::optional).map(Sensor::name).toList();
    }

    boolean isBoundary(String name) {
        return boundaries.stream().anyMatch(boundary -> boundary.name().equals(name));
    }

    public Optional<Node> node(String name) {
        return nodes.stream().filter(node -> node.name().equals(name)).findFirst();
    }

    /** Returns every name that the network uses. */
    Set<String> names() {
        Set<String> names = new HashSet<>(columns());
        nodes.forEach(node -> names.add(node.name()));
        uses().forEach(use -> names.add(use.value()));
        return names;
    }

    /** Returns the nodes and boundaries that heat can reach from one, the nearest first. It stops at a boundary. */
    List<String> reachedFrom(String origin) {
        List<String> reached = new ArrayList<>(List.of(origin));
        Set<String> seen = new HashSet<>(reached);
        for (int next = 0; next < reached.size(); next++) {
            String here = reached.get(next);
            for (Resistor resistor : isBoundary(here) ? List.<Resistor>of() : resistors) {
                String other = resistor.first().equals(here) ? resistor.second() : resistor.first();
                if ((resistor.first().equals(here) || resistor.second().equals(here)) && seen.add(other)) {
                    reached.add(other);
                }
            }
        }
        return reached;
    }
}
