package org.costate.symbolic.internal.print;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * Writes the nodes of a graph as formulas. Products are gathered over one fraction bar. If a formula would be very
 * long, its large parts get names, for nested definitions written out in full grow exponentially.
 */
final class FormulaPrinter {
    private static final int LONGEST_FORMULA = 400;
    private static final int LONGEST_SHARED_PART = 30;

    // How tightly a piece of text binds.
    private static final int OR = 0;
    private static final int AND = 1;
    private static final int NOT = 2;
    private static final int COMPARISON = 3;
    private static final int SUM = 4;
    private static final int PRODUCT = 5;
    private static final int POWER = 6;
    private static final int ATOM = 7;

    private final Tape tape;
    private final Notation notation;
    private final BiFunction<Port, Integer, String> loads;
    private final Map<Integer, String> parts = new TreeMap<>();

    private record Text(String text, int binding) {}

    /**
     * Creates a printer.
     *
     * @param loads spells what a load reads
     * @param partSymbol the symbol of the named parts
     */
    FormulaPrinter(Tape tape, Notation notation, BiFunction<Port, Integer, String> loads, String partSymbol) {
        this.tape = tape;
        this.notation = notation;
        this.loads = loads;
        nameParts(partSymbol, false);
        if (!parts.isEmpty()) {
            parts.clear();
            nameParts(partSymbol, true);
        }
    }

    private void nameParts(String symbol, boolean shared) {
        int[] uses = tape.useCounts();
        int[] sizes = new int[tape.size()];
        for (int node = 0; node < sizes.length; node++) {
            sizes[node] = 1;
            for (int position = 0; position < tape.operation(node).arity(); position++) {
                sizes[node] += sizes[tape.operand(node, position)];
            }
            if (sizes[node] > (shared && uses[node] > 1 ? LONGEST_SHARED_PART : LONGEST_FORMULA)) {
                parts.put(node, notation.indexed(symbol, Integer.toString(parts.size() + 1)));
                sizes[node] = 1;
            }
        }
    }

    /** Returns the formula of each named part, in an order in which each uses only earlier ones. */
    Map<String, String> parts() {
        Map<String, String> formulas = new LinkedHashMap<>();
        parts.forEach((node, name) -> formulas.put(name, spell(node).text()));
        return formulas;
    }

    String formula(int node) {
        return bound(node, OR);
    }

    private String bound(int node, int least) {
        String name = parts.get(node);
        return name != null ? name : bound(spell(node), least);
    }

    private String bound(Text text, int least) {
        return text.binding() >= least ? text.text() : notation.brackets(text.text());
    }

    private Text spell(int node) {
        Operation operation = tape.operation(node);
        int a = tape.operand(node, 0);
        int b = tape.operand(node, 1);
        return switch (operation) {
            case CONSTANT -> constant(node);
            case LOAD -> new Text(loads.apply(tape.port(node), tape.index(node)), ATOM);
            case ADD, SUBTRACT -> sum(a, operation == Operation.SUBTRACT, b);
            case MULTIPLY, CHAIN, DIVIDE, NEGATE -> new Quotient(node).text();
            case POWER -> isPowerOfReciprocal(node) ? new Quotient(node).text() : power(a, b);
            case LESS -> infix(a, "<", b, COMPARISON);
            case LESS_OR_EQUAL -> infix(a, "<=", b, COMPARISON);
            case AND -> infix(a, "and", b, AND);
            case OR -> infix(a, "or", b, OR);
            case NOT -> new Text(notation.operator("not") + " " + bound(a, ATOM), NOT);
            default ->
                new Text(
                        notation.call(
                                operation == Operation.SELECT
                                        ? "if"
                                        : operation.name().toLowerCase(Locale.ROOT),
                                IntStream.range(0, operation.arity())
                                        .mapToObj(position -> formula(tape.operand(node, position)))
                                        .toList()),
                        ATOM);
        };
    }

    private Text constant(int node) {
        double value = tape.value(node);
        if (Math.abs(value) == Math.PI && tape.rounding(node) != 0) {
            return new Text((value < 0 ? "-" : "") + notation.name("pi"), value < 0 ? SUM : ATOM);
        }
        return new Text(notation.number(value), value < 0 ? SUM : ATOM);
    }

    private Text infix(int a, String operator, int b, int binding) {
        return new Text(
                bound(a, binding + 1) + " " + notation.operator(operator) + " " + bound(b, binding + 1), binding);
    }

    private Text sum(int a, boolean subtracts, int b) {
        boolean isSum = !parts.containsKey(b)
                && (tape.operation(b) == Operation.ADD || tape.operation(b) == Operation.SUBTRACT);
        String right = isSum && subtracts ? bound(b, PRODUCT) : bound(b, SUM);
        boolean negative = right.startsWith("-");
        return new Text(
                bound(a, SUM) + (subtracts == negative ? " + " : " - ") + right.substring(negative ? 1 : 0), SUM);
    }

    private Text power(int base, int exponent) {
        return new Text(notation.power(bound(base, ATOM), bound(exponent, notation.stacks() ? OR : ATOM)), POWER);
    }

    private boolean isPowerOfReciprocal(int node) {
        int base = tape.operand(node, 0);
        int exponent = tape.operand(node, 1);
        return tape.operation(base) == Operation.DIVIDE
                && tape.isExactly(tape.operand(base, 0), 1)
                && tape.isExactly(exponent, Math.rint(tape.value(exponent)));
    }

    /** A product, with its sign in front, its numbers first, and all divisors under one bar. */
    private final class Quotient {
        private final List<Text> above = new ArrayList<>();
        private final List<Text> below = new ArrayList<>();
        private boolean negative;

        Quotient(int root) {
            open(root, above, below);
        }

        private void gather(int node, List<Text> same, List<Text> other) {
            String name = parts.get(node);
            if (name != null) {
                same.add(new Text(name, ATOM));
            } else {
                open(node, same, other);
            }
        }

        private void open(int node, List<Text> same, List<Text> other) {
            Operation operation = tape.operation(node);
            int a = tape.operand(node, 0);
            int b = tape.operand(node, 1);
            if (operation == Operation.MULTIPLY || operation == Operation.CHAIN || operation == Operation.DIVIDE) {
                gather(a, same, other);
                gather(b, operation == Operation.DIVIDE ? other : same, operation == Operation.DIVIDE ? same : other);
            } else if (operation == Operation.NEGATE) {
                negative = !negative;
                gather(a, same, other);
            } else if (operation == Operation.POWER && isPowerOfReciprocal(node)) {
                other.add(power(tape.operand(a, 1), b));
            } else if (operation != Operation.CONSTANT) {
                same.add(spell(node));
            } else {
                negative ^= tape.value(node) < 0;
                if (Math.abs(tape.value(node)) != 1) {
                    same.add(0, new Text(constant(node).text().replaceFirst("^-", ""), ATOM));
                }
            }
        }

        Text text() {
            String sign = negative ? "-" : "";
            if (below.isEmpty()) {
                return new Text(sign + join(above, PRODUCT), negative ? SUM : PRODUCT);
            }
            String numerator = join(above, notation.stacks() && above.size() == 1 ? OR : PRODUCT);
            String denominator = join(below, notation.stacks() && below.size() == 1 ? OR : POWER);
            return new Text(
                    sign
                            + notation.fraction(
                                    numerator,
                                    notation.stacks() || below.size() == 1
                                            ? denominator
                                            : notation.brackets(denominator)),
                    negative ? SUM : PRODUCT);
        }

        private String join(List<Text> factors, int least) {
            return factors.isEmpty()
                    ? "1"
                    : notation.product(
                            factors.stream().map(factor -> bound(factor, least)).toList());
        }
    }
}
