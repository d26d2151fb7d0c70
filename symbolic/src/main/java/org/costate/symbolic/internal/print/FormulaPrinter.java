package org.costate.symbolic.internal.print;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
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
        return switch (operation.family()) {
            case LEAF ->
                operation == Operation.CONSTANT
                        ? constant(node)
                        : new Text(loads.apply(tape.port(node), tape.index(node)), ATOM);
            case ARITHMETIC ->
                operation == Operation.ADD || operation == Operation.SUBTRACT
                        ? sum(a, operation == Operation.SUBTRACT, b)
                        : new Quotient(node).text();
            case POWER -> new Text(notation.power(bound(a, ATOM), bound(b, notation.stacks() ? OR : ATOM)), POWER);
            case COMPARISON, LOGIC -> condition(operation, a, b);
            case SMOOTH, KINK, STEP, REMAINDER, CHOICE ->
                isNegatedCeiling(node) ? new Quotient(node).text() : call(node);
        };
    }

    private Text condition(Operation operation, int a, int b) {
        return switch (operation) {
            case LESS -> infix(a, "<", b, COMPARISON);
            case LESS_OR_EQUAL -> infix(a, "<=", b, COMPARISON);
            case EQUAL -> infix(a, "==", b, COMPARISON);
            case AND -> infix(a, "and", b, AND);
            case OR -> infix(a, "or", b, OR);
            case NOT ->
                tape.operation(a) == Operation.EQUAL
                        ? infix(tape.operand(a, 0), "!=", tape.operand(a, 1), COMPARISON)
                        : new Text(notation.operator("not") + " " + bound(a, ATOM), NOT);
            default -> throw new IllegalArgumentException("no model can say " + operation);
        };
    }

    private Text call(int node) {
        Operation operation = tape.operation(node);
        if (operation == Operation.HYPOT) {
            return new Text(
                    notation.function(Operation.SQRT, List.of(sumOfSquares(node).text())), ATOM);
        }
        List<String> arguments = IntStream.range(0, operation.arity())
                .mapToObj(position -> formula(tape.operand(node, position)))
                .toList();
        return new Text(notation.function(operation, arguments), ATOM);
    }

    private Text sumOfSquares(int hypotenuse) {
        return new Text(
                IntStream.of(tape.operand(hypotenuse, 0), tape.operand(hypotenuse, 1))
                        .mapToObj(side -> tape.isExactly(side, 1) ? "1" : notation.power(bound(side, ATOM), "2"))
                        .collect(Collectors.joining(" + ")),
                SUM);
    }

    /** A tape has no ceiling: ceil(x) is -floor(-x). */
    private boolean isNegatedCeiling(int node) {
        return tape.operation(node) == Operation.FLOOR && tape.operation(tape.operand(node, 0)) == Operation.NEGATE;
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

    /** A product, with its sign in front, its numbers first, equal factors as powers, and divisors under one bar. */
    private final class Quotient {
        /** The exponent of each factor, by its node, in the order met. */
        private final Map<Integer, Integer> exponents = new LinkedHashMap<>();

        private boolean negative;

        Quotient(int root) {
            open(root, 1);
        }

        private void gather(int node, int exponent) {
            if (parts.containsKey(node) && !isNegatedCeiling(node)) {
                exponents.merge(node, exponent, Integer::sum);
            } else {
                open(node, exponent);
            }
        }

        private void open(int node, int exponent) {
            Operation operation = tape.operation(node);
            if (operation == Operation.MULTIPLY || operation == Operation.CHAIN || operation == Operation.DIVIDE) {
                gather(tape.operand(node, 0), exponent);
                gather(tape.operand(node, 1), operation == Operation.DIVIDE ? -exponent : exponent);
            } else if (operation == Operation.NEGATE) {
                negative = !negative;
                gather(tape.operand(node, 0), exponent);
            } else {
                boolean isNumber = operation == Operation.CONSTANT;
                negative ^= isNumber ? tape.value(node) < 0 : isNegatedCeiling(node);
                if (!isNumber || Math.abs(tape.value(node)) != 1) {
                    exponents.merge(node, exponent, Integer::sum);
                }
            }
        }

        /** Returns the factors whose exponents have a sign. */
        private List<Text> factors(int sign) {
            return exponents.entrySet().stream()
                    .filter(factor -> Integer.signum(factor.getValue()) == sign)
                    .sorted(Comparator.comparing(factor -> tape.operation(factor.getKey()) != Operation.CONSTANT))
                    .map(factor -> factor(factor.getKey(), Math.abs(factor.getValue())))
                    .toList();
        }

        private Text factor(int node, int exponent) {
            if (exponent == 2 && tape.operation(node) == Operation.HYPOT) {
                return sumOfSquares(node);
            }
            Text base;
            if (isNegatedCeiling(node)) {
                base = new Text(notation.ceiling(formula(tape.operand(tape.operand(node, 0), 0))), ATOM);
            } else if (tape.operation(node) == Operation.CONSTANT) {
                base = new Text(constant(node).text().replaceFirst("^-", ""), ATOM);
            } else {
                base = parts.containsKey(node) ? new Text(formula(node), ATOM) : spell(node);
            }
            return exponent == 1
                    ? base
                    : new Text(notation.power(bound(base, ATOM), Integer.toString(exponent)), POWER);
        }

        Text text() {
            List<Text> above = factors(1);
            List<Text> below = factors(-1);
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
