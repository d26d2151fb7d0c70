package org.costate.tape.internal.derivative;

import java.util.List;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;

/**
 * The derivative of one node with respect to one of its operands, as factors that are not yet multiplied. The slope of
 * a/b in b is kept as 1/b, a/b and -1. For b = exp(400) their product underflows, but b's own derivative times one
 * factor after the other does not.
 */
final class Slopes {
    /** How far {@link #isPositive} looks, which is enough for {@code 1 + 2*exp(x)}. */
    private static final int SIGN_DEPTH = 3;

    private final Graph graph;
    private final int one;

    /**
     * A derivative in factors.
     *
     * @param reciprocal one over a divisor, or else 1
     * @param factor what else may be of any size
     * @param coefficient a factor of ordinary size, to be applied last
     * @param isRelative whether the divisor is the operand itself, and the factor is the node's value
     */
    record Slope(int reciprocal, int factor, int coefficient, boolean isRelative) {}

    Slopes(Graph graph) {
        this.graph = graph;
        one = graph.one();
    }

    /** Symja has the rule of all that is smooth. Its rules for the rest are missing, or fail at zero. */
    Slope of(int node, int position) {
        Operation operation = graph.operation(node);
        int a = graph.operand(node, 0);
        int b = graph.operand(node, 1);
        return switch (operation.family()) {
            case ARITHMETIC, SMOOTH -> instantiate(DerivativeRules.of(operation).get(position), node);
            case POWER ->
                position == 0 ? ofBase(node, a, b) : new Slope(one, node, graph.apply(Operation.LOG, a), false);
            case KINK -> whole(ofKink(operation, a, b, position));
            case CHOICE -> whole(indicator(a, position == 1));
            case REMAINDER ->
                whole(position == 0 ? one : graph.negate(graph.apply(Operation.FLOOR, graph.divide(a, b))));
            case LEAF, STEP, COMPARISON, LOGIC -> whole(graph.zero());
        };
    }

    /** Tells whether a slope has a divisor that grows with the operand, and so makes up for the operand's size. */
    boolean divides(int node, int position) {
        Operation operation = graph.operation(node);
        if (operation != Operation.POWER) {
            return !operation.formula().isEmpty()
                    && DerivativeRules.of(operation).get(position).divides();
        }
        int exponent = graph.operand(node, 1);
        return position == 0
                && (graph.isConstant(exponent)
                        ? graph.value(exponent) < 0
                        : isPositive(graph.operand(node, 0), SIGN_DEPTH));
    }

    private Slope whole(int slope) {
        return new Slope(one, slope, one, false);
    }

    private int ofKink(Operation kink, int a, int b, int position) {
        return switch (kink) {
            case ABS -> graph.apply(Operation.SIGN, a);
            case MIN -> indicator(graph.apply(Operation.LESS_OR_EQUAL, a, b), position == 0);
            case MAX -> indicator(graph.apply(Operation.LESS_OR_EQUAL, b, a), position == 0);
            default -> throw new IllegalArgumentException(kink + " is no kink");
        };
    }

    /** A branch that is not taken gets the slope zero, which wins over whatever that branch's own derivative is. */
    private int indicator(int condition, boolean whenTrue) {
        return graph.select(condition, graph.constant(whenTrue ? 1 : 0), graph.constant(whenTrue ? 0 : 1));
    }

    /** p·xᵖ/x stays in range whenever xᵖ does, but for p ≥ 0 it fails at x = 0. There p·xᵖ⁻¹ is used. */
    private Slope ofBase(int power, int base, int exponent) {
        double value = graph.value(exponent);
        if (divides(power, 0)) {
            return new Slope(graph.divide(one, base), power, exponent, true);
        }
        boolean subtractsExactly =
                graph.isExactly(exponent, value) && Math.abs(value) < 1e6 && Math.rint(1024 * value) == 1024 * value;
        int lowered = subtractsExactly ? graph.constant(value - 1) : graph.subtract(exponent, one);
        if (graph.isZero(lowered)) {
            return whole(one);
        }
        return new Slope(
                one, graph.isExactly(lowered, 1) ? base : graph.apply(Operation.POWER, base, lowered), exponent, false);
    }

    /** Tells whether a node is made of exponentials and positive numbers in a way that keeps it above zero. */
    private boolean isPositive(int node, int depth) {
        if (graph.isConstant(node)) {
            return graph.value(node) > 0;
        }
        int a = graph.operand(node, 0);
        int b = graph.operand(node, 1);
        return depth > 0
                && switch (graph.operation(node)) {
                    case EXP, COSH -> true;
                    case ADD, MULTIPLY, DIVIDE -> isPositive(a, depth - 1) && isPositive(b, depth - 1);
                    default -> false;
                };
    }

    /** Turns c·n/(d·e) into the reciprocal 1/d, the factor n/e and the coefficient c. */
    private Slope instantiate(FactoredRule rule, int node) {
        int factor = product(rule.numerators(), node);
        int reciprocal = one;
        for (int i = 0; i < rule.divisors().size(); i++) {
            int inverse = graph.divide(one, build(rule.divisors().get(i), node));
            reciprocal = i == 0 ? inverse : reciprocal;
            factor = i == 0 ? factor : graph.chain(factor, inverse);
        }
        return new Slope(reciprocal, factor, product(rule.constants(), node), rule.isRelative());
    }

    /** Builds a term over the operands of a node. */
    private int build(Term term, int node) {
        List<Term> arguments = term.arguments();
        return switch (term.head()) {
            case Term.OPERAND -> graph.operand(node, term.number());
            case Term.INTEGER -> graph.constant(term.number());
            case Term.PI -> graph.constant(Math.PI, 1);
            case Term.SUM ->
                arguments.stream().mapToInt(part -> build(part, node)).reduce(graph.zero(), graph::add);
            case Term.PRODUCT -> product(arguments, node);
            default -> {
                Operation operation = Operation.valueOf(term.head());
                int first = build(arguments.get(0), node);
                yield operation == Operation.POWER
                        ? wholePower(first, term.number())
                        : graph.apply(operation, first, arguments.size() > 1 ? build(arguments.get(1), node) : 0);
            }
        };
    }

    private int product(List<Term> factors, int node) {
        int product = one;
        for (Term factor : factors) {
            product = graph.chain(product, build(factor, node));
        }
        return product;
    }

    private int wholePower(int base, int exponent) {
        if (exponent < 0) {
            return graph.divide(one, wholePower(base, -exponent));
        }
        return exponent == 1 ? base : graph.apply(Operation.POWER, base, graph.constant(exponent));
    }
}
