package org.costate.thermal.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Removes the nodes that are in balance from a network, as formulas, by star-mesh transforms: a node's star of
 * resistances becomes a mesh among its neighbours, who also share the heat that it received. This is Gaussian
 * elimination with no subtraction in it.
 */
final class KronReduction {
    /** A longer formula gets a name, so that the text grows with the network and not exponentially. */
    private static final int LONGEST_INLINE = 48;

    private final AddedNames added;
    private final Map<String, Map<String, Link>> links = new LinkedHashMap<>();
    private final Map<String, List<String>> heat = new HashMap<>();
    private final Circuit circuit;

    /** A path for heat, as the formula of its resistance or else of its conductance. */
    private record Link(String formula, boolean resistive) {
        String conductance() {
            return resistive ? "1/" + factor(formula) : formula;
        }

        String resistance() {
            return resistive ? formula : "1/" + factor(formula);
        }

        String times(String other) {
            return factor(other) + (resistive ? "/" : "*") + factor(formula);
        }
    }

    /**
     * Starts with the whole network.
     *
     * @param power the formula of what a supply gives
     */
    KronReduction(Circuit circuit, AddedNames added, Function<Circuit.Supply, String> power) {
        this.circuit = circuit;
        this.added = added;
        circuit.resistors()
                .forEach(resistor -> join(resistor.first(), resistor.second(), new Link(resistor.resistance(), true)));
        circuit.supplies().forEach(supply -> heatOf(supply.node()).add(power.apply(supply)));
    }

    /** Returns a formula in a form that can be multiplied and divided by. */
    static String factor(String formula) {
        return formula.matches("[\\p{L}\\p{Nd}_.]+(\\([\\p{L}\\p{Nd}_]+\\))?") ? formula : "(" + formula + ")";
    }

    private List<String> heatOf(String node) {
        return heat.computeIfAbsent(node, key -> new ArrayList<>());
    }

    private Map<String, Link> linksOf(String node) {
        return links.computeIfAbsent(node, key -> new LinkedHashMap<>());
    }

    private void join(String first, String second, Link added) {
        Link parallel = linksOf(first).get(second);
        Link link = parallel == null ? added : new Link(parallel.conductance() + " + " + added.conductance(), false);
        link = new Link(
                named((link.resistive() ? "r_" : "g_") + first + "_" + second, link.formula()), link.resistive());
        linksOf(first).put(second, link);
        linksOf(second).put(first, link);
    }

    private String named(String wanted, String formula) {
        if (formula.length() <= LONGEST_INLINE) {
            return formula;
        }
        String name = added.fresh(wanted);
        added.define(name, formula);
        return name;
    }

    /**
     * Removes nodes, those with the fewest neighbours first.
     *
     * @param temperature the formula that stands for the temperature of a node or boundary
     * @return the temperature of each removed node, from those that remain or are removed after it
     */
    Map<String, String> remove(Collection<String> nodes, UnaryOperator<String> temperature) {
        Map<String, String> temperatures = new LinkedHashMap<>();
        List<String> pending = new ArrayList<>(nodes);
        while (!pending.isEmpty()) {
            String node = Collections.min(
                    pending, Comparator.comparingInt(name -> linksOf(name).size()));
            pending.remove(node);
            temperatures.put(node, remove(node, temperature));
        }
        return temperatures;
    }

    private String remove(String node, UnaryOperator<String> temperature) {
        Map<String, Link> star = linksOf(node);
        links.remove(node);
        star.keySet().forEach(neighbour -> linksOf(neighbour).remove(node));
        String total = factor(
                named("g_" + node, star.values().stream().map(Link::conductance).collect(Collectors.joining(" + "))));
        String received = named("q_" + node, String.join(" + ", heatOf(node)));
        List<Map.Entry<String, Link>> arms = List.copyOf(star.entrySet());
        List<String> terms = new ArrayList<>();
        for (int i = 0; i < arms.size(); i++) {
            Link arm = arms.get(i).getValue();
            String neighbour = arms.get(i).getKey();
            terms.add(arm.times(temperature.apply(neighbour)));
            if (!received.isEmpty()) {
                heatOf(neighbour).add(arms.size() == 1 ? received : arm.times(received) + "/" + total);
            }
            for (Map.Entry<String, Link> other : arms.subList(0, i)) {
                join(
                        other.getKey(),
                        neighbour,
                        arms.size() == 2
                                ? new Link(other.getValue().resistance() + " + " + arm.resistance(), true)
                                : new Link(arm.times(other.getValue().conductance()) + "/" + total, false));
            }
        }
        if (arms.size() == 1) {
            return temperature.apply(arms.get(0).getKey())
                    + (received.isEmpty()
                            ? ""
                            : " + " + factor(received) + "*"
                                    + factor(arms.get(0).getValue().resistance()));
        }
        return "(" + String.join(" + ", terms) + (received.isEmpty() ? "" : " + " + received) + ")/" + total;
    }

    /** Returns the sum of the conductances that join some nodes straight to some boundaries; empty if there is none. */
    String conductance(List<String> nodes, Predicate<String> boundaries) {
        return nodes.stream()
                .flatMap(node -> linksOf(node).entrySet().stream())
                .filter(link -> circuit.isBoundary(link.getKey()) && boundaries.test(link.getKey()))
                .map(link -> link.getValue().conductance())
                .collect(Collectors.joining(" + "));
    }
}
