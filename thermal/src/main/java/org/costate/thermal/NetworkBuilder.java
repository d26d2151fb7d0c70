package org.costate.thermal;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.costate.core.InputException;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Numbers;
import org.costate.thermal.internal.NetworkParser;

/**
 * Builds a {@link Network}, with one method for each statement of a network file. Capacities, resistances, gains,
 * apertures and lags are given by name, and estimated unless {@link #constant} gives their value. Elements that share a
 * name share a value. A builder is for one thread.
 */
public final class NetworkBuilder {
    private final String name;
    private final StringBuilder text = new StringBuilder("network " + NetworkParser.VERSION + "\n");

    NetworkBuilder(String name) {
        this.name = name;
    }

    /** Adds the air of a zone, for which the heat loss is reported, with its capacity in J/K. */
    public NetworkBuilder zone(String node, String capacity) {
        return add("zone", node, "capacity", capacity);
    }

    /** Adds any other node, with its capacity in J/K. */
    public NetworkBuilder node(String node, String capacity) {
        return add("node", node, "capacity", capacity);
    }

    /** Adds a node that stores no heat. */
    public NetworkBuilder node(String node) {
        return add("node", node);
    }

    /** Adds a temperature that the building does not change: a column, or else a constant or parameter of this name. */
    public NetworkBuilder boundary(String column) {
        return add("boundary", column);
    }

    /** Adds a resistance in K/W between two nodes, or a node and a boundary. */
    public NetworkBuilder resistance(String resistance, String first, String second) {
        return add("resistance", resistance, "between", first, "and", second);
    }

    /** Adds a power that heats a node: a column, or else a constant or parameter of this name. */
    public NetworkBuilder heat(String column, String node) {
        return add("heat", column, "into", node);
    }

    /** Adds a power that heats a node after being multiplied by a gain. */
    public NetworkBuilder heat(String column, String node, String gain) {
        return add("heat", column, "into", node, "gain", gain);
    }

    /** Adds an irradiance that heats a node through an aperture in m². */
    public NetworkBuilder solar(String column, String node, String aperture) {
        return add("solar", column, "into", node, "aperture", aperture);
    }

    /** Adds a column that measures a node's temperature. */
    public NetworkBuilder sensor(String column, String node) {
        return add("sensor", column, "at", node);
    }

    /** Adds a column that follows a node's temperature with a time constant in s. */
    public NetworkBuilder sensor(String column, String node, String lag) {
        return add("sensor", column, "at", node, "lag", lag);
    }

    /**
     * Switches a heat input on while a node is below a set point: a column, or else a constant or parameter of this
     * name. The heater holds the node there if it can.
     */
    public NetworkBuilder thermostat(String heat, String node, String setPoint) {
        return add("thermostat", heat, "at", node, "setpoint", setPoint);
    }

    /** Switches a heat input on at half the hysteresis below the set point, and off at as much above it. */
    public NetworkBuilder thermostat(String heat, String node, String setPoint, String hysteresis) {
        return add("thermostat", heat, "at", node, "setpoint", setPoint, "hysteresis", hysteresis);
    }

    /** Gives a name a known value. */
    public NetworkBuilder constant(String constant, double value) {
        return line("constant " + checked(constant) + " = " + Numbers.exact(value));
    }

    /** Gives an unknown its start and bounds, in place of those that would be derived from the data. */
    public NetworkBuilder parameter(String parameter, double start, double lower, double upper) {
        return line("parameter " + checked(parameter) + " = " + Numbers.exact(start) + " in [" + Numbers.exact(lower)
                + ", " + Numbers.exact(upper) + "]");
    }

    /**
     * Returns the network.
     *
     * @throws InputException with the first mistake, such as a floating node or a negative value
     */
    public Network build() {
        return Network.parse(name, text.toString());
    }

    private NetworkBuilder add(String... words) {
        return line(Arrays.stream(words).map(this::checked).collect(Collectors.joining(" ")));
    }

    private NetworkBuilder line(String statement) {
        text.append(statement).append('\n');
        return this;
    }

    private String checked(String word) {
        if (!NetworkParser.isName(word)) {
            throw new InputException(name + ": " + Excerpts.quote(word)
                    + " is no name; use letters, digits and _, beginning with a letter");
        }
        return word;
    }
}
