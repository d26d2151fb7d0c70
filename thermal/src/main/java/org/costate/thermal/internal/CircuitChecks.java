package org.costate.thermal.internal;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Spelling;

/** Finds what makes no sense in a network whose statements are each well formed. */
final class CircuitChecks {
    private static final Pattern RESERVED = Pattern.compile(
            "t|start|measured|inf|in|for|and|or|not|first|heat_loss(_.*)?|total_capacity|solar_aperture|tau_[0-9]+");

    private final Circuit circuit;
    private final ModelText text;
    private final Map<String, String> meanings = new HashMap<>();

    private CircuitChecks(Circuit circuit) {
        this.circuit = circuit;
        text = circuit.text();
    }

    static void check(Circuit circuit) {
        CircuitChecks checks = new CircuitChecks(circuit);
        checks.names();
        checks.references();
        circuit.thermostats().forEach(checks::thermostat);
        circuit.uses().forEach(checks::value);
        checks.paths();
    }

    private void names() {
        circuit.nodes().forEach(node -> declare(node.name(), "a node", false, node.line()));
        circuit.boundaries().forEach(boundary -> declare(boundary.name(), "a boundary", false, boundary.line()));
        for (Circuit.Supply supply : circuit.supplies()) {
            declare(supply.name(), supply.solar() ? "a solar input" : "a heat input", true, supply.line());
        }
        circuit.thermostats().stream()
                .filter(thermostat -> circuit.isColumn(thermostat.setPoint()))
                .forEach(thermostat ->
                        declare(thermostat.setPoint(), "a " + Quantity.SET_POINT, true, thermostat.line()));
        Set<String> sensors = new HashSet<>();
        for (Circuit.Sensor sensor : circuit.sensors()) {
            // A column may have the name of the node that it measures, as in a model.
            if (!sensors.add(sensor.name()) || !sensor.name().equals(sensor.node()) || sensor.lag() != null) {
                declare(sensor.name(), "a sensor", false, sensor.line());
            }
        }
        for (Circuit.Use use : circuit.uses()) {
            if (NetworkParser.isName(use.value())
                    && use.quantity() != Quantity.POWER
                    && use.quantity() != Quantity.TEMPERATURE) {
                declare(
                        use.value(),
                        (use.quantity() == Quantity.APERTURE ? "an " : "a ") + use.quantity(),
                        true,
                        use.line());
            }
        }
        Set<String> used =
                circuit.uses().stream().map(Circuit.Use::value).collect(Collectors.toCollection(TreeSet::new));
        circuit.given().forEach((name, given) -> {
            if (!used.contains(name)) {
                throw text.error(
                        given.line(),
                        "no element of the network has the value " + name + "; "
                                + remedy(name, used, "remove this line"));
            }
        });
    }

    private void declare(String name, String meaning, boolean shared, int line) {
        if (RESERVED.matcher(name).matches()) {
            throw text.error(line, "the name " + name + " is reserved; choose another");
        }
        String earlier = meanings.put(name, meaning);
        if (earlier != null && !(shared && earlier.equals(meaning))) {
            throw text.error(line, name + " is already the name of " + earlier + "; choose another for " + meaning);
        }
    }

    private void references() {
        List<String> nodes = circuit.nodes().stream().map(Circuit.Node::name).toList();
        List<String> ends = Stream.concat(
                        nodes.stream(), circuit.boundaries().stream().map(Circuit.Boundary::name))
                .toList();
        for (Circuit.Resistor resistor : circuit.resistors()) {
            require(resistor.first(), ends, "node or boundary", resistor.line());
            require(resistor.second(), ends, "node or boundary", resistor.line());
            if (resistor.first().equals(resistor.second())
                    || (circuit.isBoundary(resistor.first()) && circuit.isBoundary(resistor.second()))) {
                throw text.error(
                        resistor.line(),
                        "the resistance " + resistor.resistance() + " between " + resistor.first() + " and "
                                + resistor.second() + " changes no temperature; let it join a node to something else");
            }
        }
        circuit.supplies().forEach(supply -> require(supply.node(), nodes, "node", supply.line()));
        circuit.sensors().forEach(sensor -> require(sensor.node(), nodes, "node", sensor.line()));
    }

    private void thermostat(Circuit.Thermostat thermostat) {
        int line = thermostat.line();
        List<String> heaters = circuit.supplies().stream()
                .filter(supply -> !supply.solar() && !supply.optional())
                .map(Circuit.Supply::name)
                .toList();
        require(thermostat.heat(), heaters, "heat input that is always there", line);
        List<String> storing = circuit.nodes().stream()
                .filter(node -> node.capacity() != null)
                .map(Circuit.Node::name)
                .toList();
        require(thermostat.node(), storing, "node with a capacity", line);
        int first = circuit.thermostatOf(thermostat.heat()).orElseThrow().line();
        if (first != line) {
            throw text.error(line, thermostat.heat() + " already has a thermostat on line " + first + "; keep one");
        }
    }

    private void require(String name, List<String> known, String kind, int line) {
        if (!known.contains(name)) {
            throw text.error(
                    line, name + " is no " + kind + "; " + remedy(name, known, "declare it, or name one that is"));
        }
    }

    private static String remedy(String name, Collection<String> known, String otherwise) {
        return Spelling.nearest(name, known)
                .map(near -> "did you mean " + near + "?")
                .orElse(otherwise);
    }

    private void value(Circuit.Use use) {
        Quantity quantity = use.quantity();
        if (!NetworkParser.isName(use.value()) && !quantity.admits(Double.parseDouble(use.value()))) {
            throw text.error(
                    use.line(),
                    "the " + quantity + " of " + use.owner() + " is " + use.value() + "; give " + quantity.demand());
        }
        Circuit.Given given = circuit.given().get(use.value());
        if (given == null) {
            return;
        }
        String subject = "the " + quantity + " " + use.value();
        if (!Double.isNaN(given.value()) && !quantity.admits(given.value())) {
            throw text.error(
                    given.line(), subject + " is " + Numbers.exact(given.value()) + "; give " + quantity.demand());
        }
        if (given.lower() < 0 && !quantity.admits(-1)) {
            throw text.error(
                    given.line(),
                    subject + " has the lower bound " + Numbers.exact(given.lower()) + "; give one from 0 up");
        }
        if (given.lower() >= given.upper() || given.value() < given.lower() || given.value() > given.upper()) {
            throw text.error(
                    given.line(), "the bounds of " + use.value() + " must rise, and hold its start; correct them");
        }
    }

    private void paths() {
        if (circuit.nodes().stream().noneMatch(Circuit.Node::zone)) {
            throw text.error(0, "the network has no zone; declare the indoor air as in `zone T_i capacity c_i`");
        }
        if (circuit.nodes().stream().allMatch(node -> node.capacity() == null)) {
            throw text.error(0, "no node stores heat; give one a capacity, as in `zone T_i capacity c_i`");
        }
        Set<String> reached = new HashSet<>();
        for (Circuit.Node node : circuit.nodes()) {
            List<String> part = reached.contains(node.name()) ? List.of() : circuit.reachedFrom(node.name());
            if (!part.isEmpty() && part.stream().noneMatch(circuit::isBoundary)) {
                throw text.error(
                        node.line(),
                        "the node " + node.name()
                                + " floats: no resistances lead from it to a boundary; add one, as in `resistance r between "
                                + node.name() + " and outdoor`");
            }
            reached.addAll(part);
        }
        for (Circuit.Boundary boundary : circuit.boundaries()) {
            if (!reached.contains(boundary.name())) {
                throw text.error(
                        boundary.line(),
                        "no resistance leads to the boundary " + boundary.name() + "; add one, or remove this line");
            }
        }
    }
}
