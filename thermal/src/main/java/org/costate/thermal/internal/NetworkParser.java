package org.costate.thermal.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.costate.core.InputException;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Spelling;
import org.jspecify.annotations.Nullable;

/** Reads the text of a network file, one statement a line. */
public final class NetworkParser {
    /** The format that this release writes, and the newest that it reads. */
    public static final int VERSION = 1;

    static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{Nd}_]*");
    private static final Pattern NUMBER = Pattern.compile("[-+]?(?:[0-9]+\\.?[0-9]*|\\.[0-9]+)(?:[eE][-+]?[0-9]+)?");
    private static final Pattern WORD = Pattern.compile("[=\\[\\],]|[^=\\[\\],\\s\\h]+");
    private static final List<String> INTERPOLATIONS = List.of("linear", "hold", "pchip");
    private static final Map<String, String> FORMS = new TreeMap<>(Map.of(
            "zone",
            "zone NAME [capacity VALUE]",
            "node",
            "node NAME [capacity VALUE]",
            "boundary",
            "boundary COLUMN [hold|pchip]",
            "resistance",
            "resistance VALUE between NODE and NODE",
            "heat",
            "heat COLUMN into NODE [gain VALUE] [hold|pchip] [optional]",
            "solar",
            "solar COLUMN into NODE [aperture VALUE] [hold|pchip] [optional]",
            "sensor",
            "sensor COLUMN at NODE [lag VALUE] [optional]",
            "thermostat",
            "thermostat HEAT at NODE setpoint VALUE [hysteresis VALUE] [hold|pchip]",
            "constant",
            "constant NAME = NUMBER",
            "parameter",
            "parameter NAME [= START] [in [LOWER, UPPER]]"));

    private final ModelText text;
    private final Circuit circuit;
    private final Deque<String> words = new ArrayDeque<>();
    private String form = "network " + VERSION;
    private int line;

    private NetworkParser(ModelText text) {
        this.text = text;
        circuit = new Circuit(
                text,
                new ArrayList<>(),
                new ArrayList<>(),
                new ArrayList<>(),
                new ArrayList<>(),
                new ArrayList<>(),
                new ArrayList<>(),
                new LinkedHashMap<>(),
                new HashMap<>());
    }

    /** Returns the network, checked. */
    public static Circuit parse(ModelText text) {
        NetworkParser parser = new NetworkParser(text);
        parser.readLines();
        CircuitChecks.check(parser.circuit);
        return parser.circuit;
    }

    public static boolean isName(String word) {
        return NAME.matcher(word).matches();
    }

    private void readLines() {
        boolean begun = false;
        for (String whole : text.text().lines().toList()) {
            line++;
            WORD.matcher(whole.replaceFirst("(?s)#.*", "").replace('−', '-'))
                    .results()
                    .forEach(word -> words.add(word.group()));
            if (words.isEmpty()) {
                continue;
            }
            if (begun) {
                statement(words.remove());
            } else {
                version();
            }
            begun = true;
            if (!words.isEmpty()) {
                throw expected("the end of the line");
            }
        }
        if (!begun) {
            throw text.error(0, "the network is empty; `costate thermal catalogue r3c2` prints one to start from");
        }
    }

    private void version() {
        if (!accept("network")) {
            throw text.error(
                    line,
                    "a network file begins with the line `network " + VERSION
                            + "`; add it, or use `costate fit` if this is a model");
        }
        double version = number();
        if (version != VERSION) {
            throw text.error(
                    line,
                    "this Costate reads networks of format " + VERSION + ", and this one has format "
                            + Numbers.exact(version)
                            + (version > VERSION ? "; upgrade to read it" : "; correct the number"));
        }
    }

    private void statement(String keyword) {
        form = FORMS.getOrDefault(keyword, "");
        switch (keyword) {
            case "zone", "node" ->
                circuit.nodes().add(new Circuit.Node(name(), valueAfter("capacity"), keyword.equals("zone"), line));
            case "boundary" -> boundary(name());
            case "resistance" ->
                circuit.resistors().add(new Circuit.Resistor(value(), nameAfter("between"), nameAfter("and"), line));
            case "heat", "solar" -> supply(name(), keyword.equals("solar"));
            case "sensor" ->
                circuit.sensors()
                        .add(new Circuit.Sensor(name(), nameAfter("at"), valueAfter("lag"), accept("optional"), line));
            case "thermostat" -> thermostat(name(), nameAfter("at"));
            case "constant", "parameter" -> given(name(), keyword.equals("constant"));
            default ->
                throw text.error(
                        line,
                        Excerpts.quote(keyword) + " begins no statement of a network; "
                                + Spelling.nearest(keyword, FORMS.keySet())
                                        .map(near -> "did you mean `" + FORMS.get(near) + "`?")
                                        .orElse("use one of " + String.join(", ", FORMS.keySet())));
        }
    }

    private void boundary(String name) {
        circuit.boundaries().add(new Circuit.Boundary(name, line));
        interpolation(name);
    }

    private void supply(String name, boolean solar) {
        String node = nameAfter("into");
        String factor = valueAfter(solar ? "aperture" : "gain");
        boolean optional = accept("optional");
        interpolation(name);
        circuit.supplies().add(new Circuit.Supply(name, node, factor, solar, optional || accept("optional"), line));
    }

    private void thermostat(String heat, String node) {
        require("setpoint");
        String setPoint = value();
        circuit.thermostats().add(new Circuit.Thermostat(heat, node, setPoint, valueAfter("hysteresis"), line));
        interpolation(setPoint);
    }

    private void interpolation(String input) {
        if (!words.isEmpty() && INTERPOLATIONS.contains(words.element())) {
            String kind = words.remove();
            String earlier = circuit.interpolations().put(input, kind);
            if (earlier != null && !earlier.equals(kind)) {
                throw text.error(line, input + " is `" + kind + "` here and `" + earlier + "` above; keep one");
            }
        }
    }

    private void given(String name, boolean constant) {
        double value = accept("=") ? number() : Double.NaN;
        if (constant && Double.isNaN(value)) {
            throw expected("`=`");
        }
        double lower = Double.NaN;
        double upper = Double.NaN;
        if (!constant && accept("in")) {
            require("[");
            lower = number();
            require(",");
            upper = number();
            require("]");
        }
        Circuit.Given earlier = circuit.given().put(name, new Circuit.Given(constant, value, lower, upper, line));
        if (earlier != null) {
            throw text.error(line, name + " already has a value on line " + earlier.line() + "; keep one");
        }
    }

    private boolean accept(String word) {
        return word.equals(words.peek()) && words.remove(word);
    }

    private void require(String word) {
        if (!accept(word)) {
            throw expected("`" + word + "`");
        }
    }

    private String name() {
        if (words.isEmpty() || !isName(words.element())) {
            throw expected("a name");
        }
        return words.remove();
    }

    private String nameAfter(String word) {
        require(word);
        return name();
    }

    private String value() {
        if (words.isEmpty()
                || !(isName(words.element()) || NUMBER.matcher(words.element()).matches())) {
            throw expected("a name or a number");
        }
        return isName(words.element()) ? name() : words.remove().replaceFirst("^\\+", "");
    }

    private @Nullable String valueAfter(String word) {
        return accept(word) ? value() : null;
    }

    private double number() {
        if (accept("inf")) {
            return Double.POSITIVE_INFINITY;
        }
        if (accept("-inf")) {
            return Double.NEGATIVE_INFINITY;
        }
        if (words.isEmpty() || !NUMBER.matcher(words.element()).matches()) {
            throw expected("a number");
        }
        return Double.parseDouble(words.remove());
    }

    private InputException expected(String what) {
        String found = words.isEmpty() ? "the line ends" : "found " + Excerpts.quote(words.element());
        return text.error(line, "expected " + what + ", but " + found + "; write `" + form + "`");
    }
}
