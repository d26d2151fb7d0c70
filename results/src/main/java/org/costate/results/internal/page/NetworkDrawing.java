package org.costate.results.internal.page;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.costate.results.internal.text.Digits;
import org.costate.thermal.internal.Circuit;
import org.costate.thermal.internal.FittedNetwork;

/**
 * A network as a circuit, with its fitted values. The nodes stand in one column, from outdoors inward, so the drawing
 * suits a phone and no labels can meet. A resistance between nodes that are no neighbours runs in a lane to the left.
 */
final class NetworkDrawing {
    private static final int MOST_NODES = 24;
    private static final int LINE = 16;
    /** Between the last line of a node's text and the next node: room for a resistance. */
    private static final int GAP = 72;

    private static final int LANE = 36;
    /** Generous for the style sheet's 12px, since the page cannot measure its text. */
    private static final int LETTER = 7;

    /** A narrow page scales the drawing down again. */
    private static final double ZOOM = 1.25;

    private final FittedNetwork network;
    private final Circuit circuit;
    private final List<String> order = new ArrayList<>();
    private final List<Integer> heights = new ArrayList<>();
    /** The gaps between nodes that each lane has taken. Lane 0 is the column of the nodes itself. */
    private final List<BitSet> lanes = new ArrayList<>();

    private final List<Html> shapes = new ArrayList<>();
    private int right;

    private NetworkDrawing(FittedNetwork network) {
        this.network = network;
        circuit = network.circuit();
        circuit.boundaries().forEach(boundary -> visit(boundary.name()));
    }

    static void add(Page page, FittedNetwork network) {
        page.section("Network");
        if (network.circuit().nodes().size() > MOST_NODES) {
            page.paragraph("A network of more than " + MOST_NODES + " nodes is not drawn.");
            return;
        }
        page.add(new NetworkDrawing(network).svg());
        page.paragraph(
                "A circle stores heat, and a square is a temperature that the building does not change. Heat passes between"
                        + " them through the resistances. A question mark stands for a value that the data does not determine.");
    }

    private void visit(String name) {
        if (!order.contains(name)) {
            order.add(name);
            circuit.resistors().stream()
                    .filter(path -> path.first().equals(name) || path.second().equals(name))
                    .forEach(path -> visit(path.first().equals(name) ? path.second() : path.first()));
        }
    }

    private Html svg() {
        int y = LINE;
        for (String name : order) {
            heights.add(y);
            y += LINE * (lines(name).size() - 1) + GAP;
        }
        circuit.resistors().stream()
                .sorted(Comparator.comparingInt(
                        path -> Math.abs(order.indexOf(path.first()) - order.indexOf(path.second()))))
                .forEach(this::drawResistor);
        order.forEach(this::drawNode);
        int left = LINE + LANE * Math.max(0, lanes.size() - 1) + (lanes.size() > 1 ? LINE : 0);
        int bottom = y - GAP + LINE;
        return Html.element("svg.network", shapes)
                .with("viewBox", -left + " 0 " + (left + right) + " " + bottom)
                .with("width", Math.round(ZOOM * (left + right)))
                .with("role", "img")
                .with("aria-label", "The network " + circuit.text().name());
    }

    private void drawResistor(Circuit.Resistor path) {
        int upper = Math.min(order.indexOf(path.first()), order.indexOf(path.second()));
        int lower = Math.max(order.indexOf(path.first()), order.indexOf(path.second()));
        int x = -LANE * takeLane(upper, lower);
        int y = x == 0 ? heights.get(lower) - GAP / 2 : (heights.get(upper) + heights.get(lower)) / 2;
        // The wires lie under everything else.
        shapes.add(
                0,
                Html.element("path").with("d", "M0 " + heights.get(upper) + "H" + x + "V" + heights.get(lower) + "H0"));
        shapes.add(box("rect.resistance", x, y, 5, 13));
        String label = labelled(path.resistance(), 1e-3, "K/kW");
        if (x == 0) {
            text("text.path", label, y);
        } else {
            shapes.add(Html.element("text.path.lane", label)
                    .with("transform", "translate(" + (x - LINE) + " " + y + ") rotate(-90)"));
        }
    }

    private int takeLane(int upper, int lower) {
        for (int lane = lower == upper + 1 ? 0 : 1; ; lane++) {
            while (lanes.size() <= lane) {
                lanes.add(new BitSet());
            }
            if (lanes.get(lane).get(upper, lower).isEmpty()) {
                lanes.get(lane).set(upper, lower);
                return lane;
            }
        }
    }

    private void drawNode(String name) {
        int y = heights.get(order.indexOf(name));
        shapes.add(circuit.node(name)
                .map(node -> Html.element(node.zone() ? "circle.zone" : "circle")
                        .with("cy", y)
                        .with("r", node.capacity() == null ? 4 : 10))
                .orElseGet(() -> box("rect.boundary", 0, y, 9, 9)));
        List<String> lines = lines(name);
        for (int line = 0; line < lines.size(); line++) {
            text(line == 0 ? "text.name" : "text", lines.get(line), y + LINE * line);
        }
    }

    /** Returns what is written beside a node: its name and capacity, what heats it, and what measures it. */
    private List<String> lines(String name) {
        Circuit.Node node = circuit.node(name).orElse(null);
        if (node == null) {
            return List.of(circuit.isColumn(name) ? name : labelled(name, 1, ""));
        }
        List<String> lines = new ArrayList<>(List.of(name + (node.zone() ? ", air" : "")));
        if (node.capacity() != null) {
            lines.add("stores " + labelled(node.capacity(), 1e6, "MJ/K"));
        }
        network.lagOf(node).ifPresent(lag -> lines.add("acts as a lag of " + Digits.significant(lag / 60, 2) + " min"));
        circuit.supplies().stream()
                .filter(supply -> supply.node().equals(name))
                .forEach(supply -> lines.add(
                        "gains " + (circuit.isColumn(supply.name()) ? supply.name() : labelled(supply.name(), 1, "W"))
                                + (supply.factor() == null
                                        ? ""
                                        : ", " + labelled(supply.factor(), 1, supply.solar() ? "m²" : ""))));
        circuit.thermostats().stream()
                .filter(thermostat -> thermostat.node().equals(name))
                .forEach(thermostat -> lines.add("switches " + thermostat.heat()));
        circuit.sensors().stream()
                .filter(sensor -> sensor.node().equals(name))
                .forEach(sensor -> lines.add("measured as " + sensor.name()
                        + (sensor.lag() == null ? "" : ", " + labelled(sensor.lag(), 60, "min"))));
        return lines;
    }

    /** Returns {@code name = value unit}, or the value alone where the network gives a number. */
    private String labelled(String text, double scale, String unit) {
        String value =
                network.isOpen(text) ? "?" : (Digits.significant(network.value(text) / scale, 3) + " " + unit).strip();
        return Character.isLetter(text.codePointAt(0)) || text.startsWith("_") ? text + " = " + value : value;
    }

    private void text(String selector, String text, int y) {
        int x = LINE + 4;
        shapes.add(Html.element(selector, text).with("x", x).with("y", y));
        right = Math.max(right, x + LETTER * text.length());
    }

    private static Html box(String selector, int x, int y, int halfWidth, int halfHeight) {
        return Html.element(selector)
                .with("x", x - halfWidth)
                .with("y", y - halfHeight)
                .with("width", 2 * halfWidth)
                .with("height", 2 * halfHeight);
    }
}
