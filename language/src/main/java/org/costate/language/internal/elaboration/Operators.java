package org.costate.language.internal.elaboration;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.costate.core.internal.text.Spelling;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Token;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;

/** Applies the language's operators and functions to nodes, and keeps numbers and conditions apart. */
final class Operators {
    private static final Map<String, Operation> FUNCTIONS = new TreeMap<>();

    static {
        for (Operation operation : EnumSet.range(Operation.EXP, Operation.MAX)) {
            FUNCTIONS.put(operation.name().toLowerCase(Locale.ROOT), operation);
        }
        FUNCTIONS.put("if", Operation.SELECT);
    }

    private static final Map<String, String> FOREIGN = Map.of(
            "ln", "the natural logarithm is `log`",
            "pow", "write a power as `x^n`",
            "arcsin", "write `asin`",
            "arccos", "write `acos`",
            "arctan", "write `atan`",
            "sum", "write `sum(x[i] for i in 1..n)`");

    private final Graph graph;

    Operators(Graph graph) {
        this.graph = graph;
    }

    static boolean isFunction(String name) {
        return FUNCTIONS.containsKey(name);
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
            if (operator.text().startsWith("<") || operator.text().startsWith(">")) {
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
        Operation operation = operator.text().endsWith("=") ? Operation.LESS_OR_EQUAL : Operation.LESS;
        return operator.text().startsWith("<") ? graph.apply(operation, a, b) : graph.apply(operation, b, a);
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

    /** Applies a function of the language; {@code min} and {@code max} take two arguments or more. */
    int call(Token name, int[] arguments) {
        Operation operation = FUNCTIONS.get(name.text());
        if (operation == null) {
            throw unknownFunction(name);
        }
        boolean folds = operation == Operation.MIN || operation == Operation.MAX;
        if (folds ? arguments.length < 2 : arguments.length != operation.arity()) {
            throw new Mistake(
                    name,
                    "`" + name.text() + "` takes " + operation.arity()
                            + (operation.arity() == 1 ? " argument" : " arguments") + ", and has " + arguments.length
                            + " here");
        }
        if (operation == Operation.SELECT) {
            return graph.apply(operation, condition(arguments[0], name), number(arguments[1]), number(arguments[2]));
        }
        int result = number(arguments[0]);
        for (int i = 1; i < arguments.length; i++) {
            result = graph.apply(operation, result, number(arguments[i]));
        }
        return operation.arity() == 1 ? graph.apply(operation, result) : result;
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
