package org.costate.language.internal.elaboration;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToIntBiFunction;
import org.costate.core.internal.text.Spelling;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Token;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;

/** Applies the language's operators and functions to nodes, and keeps numbers and conditions apart. */
final class Operators {
    private static final Map<String, BuiltIn> FUNCTIONS = new TreeMap<>();

    static {
        for (Operation operation : Operation.values()) {
            if (operation.isFunction()) {
                define(
                        operation.spelling(),
                        operation.arity(),
                        (g, x) -> g.apply(operation, x[0], x.length > 1 ? x[1] : 0));
            }
        }
        define("if", 3, (g, x) -> g.apply(Operation.SELECT, x[0], x[1], x[2]));
        define("choose", 2, Operators::choose);
        // A function that is exactly a formula in others needs only a line here.
        define("ceil", 1, (g, x) -> g.negate(g.apply(Operation.FLOOR, g.negate(x[0]))));
        define("factorial", 1, (g, x) -> factorial(g, x[0]));
    }

    private static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=", "==", "!=");

    private static final Map<String, String> FOREIGN = Map.of(
            "ln", "the natural logarithm is `log`",
            "pow", "write a power as `x^n`",
            "arcsin", "write `asin`",
            "arccos", "write `acos`",
            "arctan", "write `atan`",
            "arcsinh", "write `asinh`",
            "arccosh", "write `acosh`",
            "arctanh", "write `atanh`",
            "ceiling", "write `ceil`",
            "sum", "write `sum(x[i] for i in 1..n)`");

    private final Graph graph;
    private final ExactValues exact;

    /** A function of the language, which adds its node to a graph given those of its arguments. */
    private record BuiltIn(int arity, ToIntBiFunction<Graph, int[]> node) {}

    Operators(Graph graph) {
        this.graph = graph;
        this.exact = new ExactValues(graph);
    }

    private static void define(String name, int arity, ToIntBiFunction<Graph, int[]> node) {
        FUNCTIONS.put(name, new BuiltIn(arity, node));
    }

    /** Looks a whole number up among the 171 whose factorial is a double. It is undefined for any other number. */
    private static int factorial(Graph graph, int x) {
        int undefined = graph.apply(Operation.DIVIDE, graph.zero(), graph.zero());
        int result = graph.apply(
                Operation.SELECT,
                graph.apply(Operation.LESS, graph.constant(170), x),
                graph.constant(Double.POSITIVE_INFINITY),
                undefined);
        BigDecimal value = BigDecimal.ONE;
        for (int n = 0; n <= 170; n++) {
            value = value.multiply(BigDecimal.valueOf(Math.max(n, 1)));
            result = graph.apply(
                    Operation.SELECT,
                    graph.apply(Operation.EQUAL, x, graph.constant(n)),
                    Literals.of(graph, value, value.doubleValue()),
                    result);
        }
        return result;
    }

    /** The first operand counts from 1 among the others, and is rounded down and kept among them. */
    private static int choose(Graph graph, int[] operands) {
        int chosen = operands[operands.length - 1];
        for (int place = operands.length - 2; place > 0; place--) {
            int isReached = graph.apply(Operation.LESS, operands[0], graph.constant(place + 1));
            chosen = graph.apply(Operation.SELECT, isReached, operands[place], chosen);
        }
        return chosen;
    }

    static boolean isFunction(String name) {
        return FUNCTIONS.containsKey(name);
    }

    /** Returns the value of a constant node that is to shape the model, as an index or a size does. */
    double settled(int node, Token at) {
        if (exact.hingesOnRounding(node)) {
            throw new Mistake(
                    at,
                    "this hinges on a rounding error, as `floor(0.3/0.1)` does; write it in whole numbers, or away from"
                            + " the jump, as in `floor(0.3/0.1 + 0.5)`");
        }
        return graph.value(node);
    }

    /** A condition counts as 1 or 0 where a number is wanted. */
    int number(int node) {
        return graph.operation(node).isCondition()
                ? graph.apply(Operation.SELECT, node, graph.one(), graph.zero())
                : node;
    }

    int prefix(Token operator, int operand) {
        if (operator.is("not")) {
            return graph.apply(Operation.NOT, condition(operand, operator));
        }
        return graph.negate(number(operand));
    }

    int chain(List<Token> operators, int[] operands) {
        int result = operands[0];
        for (int i = 0; i < operators.size(); i++) {
            Token operator = operators.get(i);
            if (COMPARISONS.contains(operator.text())) {
                // a < x < b means both comparisons.
                int comparison = compare(operator, number(operands[i]), number(operands[i + 1]));
                result = i == 0 ? comparison : graph.apply(Operation.AND, result, comparison);
            } else {
                result = binary(operator, result, operands[i + 1]);
            }
        }
        return result;
    }

    private int compare(Token operator, int a, int b) {
        return switch (operator.text()) {
            case "<" -> graph.apply(Operation.LESS, a, b);
            case ">" -> graph.apply(Operation.LESS, b, a);
            case "<=" -> graph.apply(Operation.LESS_OR_EQUAL, a, b);
            case ">=" -> graph.apply(Operation.LESS_OR_EQUAL, b, a);
            case "==" -> graph.apply(Operation.EQUAL, a, b);
            default -> graph.apply(Operation.NOT, graph.apply(Operation.EQUAL, a, b));
        };
    }

    private int binary(Token operator, int a, int b) {
        return switch (operator.text()) {
            case "and" -> graph.apply(Operation.AND, condition(a, operator), condition(b, operator));
            case "or" -> graph.apply(Operation.OR, condition(a, operator), condition(b, operator));
            case "+" -> graph.apply(Operation.ADD, number(a), number(b));
            case "-" -> graph.apply(Operation.SUBTRACT, number(a), number(b));
            case "*" -> graph.apply(Operation.MULTIPLY, number(a), number(b));
            case "/" -> graph.apply(Operation.DIVIDE, number(a), number(b));
            default -> graph.apply(Operation.POWER, number(a), number(b));
        };
    }

    /** Applies a function of the language; {@code min}, {@code max} and {@code choose} take two arguments or more. */
    int call(Token name, int[] arguments) {
        BuiltIn function = FUNCTIONS.get(name.text());
        if (function == null) {
            throw unknownFunction(name);
        }
        int arity = name.is("choose") ? Math.max(arguments.length, function.arity()) : function.arity();
        boolean folds = name.is("min") || name.is("max");
        if (folds ? arguments.length < arity : arguments.length != arity) {
            throw new Mistake(
                    name,
                    "`" + name.text() + "` takes " + arity + (arity == 1 ? " argument" : " arguments") + ", and has "
                            + arguments.length + " here");
        }
        int[] operands = new int[arity];
        Arrays.setAll(operands, i -> (i == 0 && name.is("if")) ? condition(arguments[0], name) : number(arguments[i]));
        int result = function.node().applyAsInt(graph, operands);
        for (int i = arity; i < arguments.length; i++) {
            result = function.node().applyAsInt(graph, new int[] {result, number(arguments[i])});
        }
        return result;
    }

    static Mistake unknownFunction(Token name) {
        String remedy = Optional.ofNullable(FOREIGN.get(name.text()))
                .or(() -> Spelling.nearest(name.text(), FUNCTIONS.keySet()).map(near -> "did you mean `" + near + "`?"))
                .orElse("the functions are " + String.join(", ", FUNCTIONS.keySet()));
        return new Mistake(name, "`" + name.text() + "` is no function; " + remedy);
    }

    private int condition(int node, Token at) {
        if (!graph.operation(node).isCondition()) {
            throw new Mistake(at, "`" + at.text() + "` needs a condition and has a number; compare, as in `x > 0`");
        }
        return node;
    }
}
