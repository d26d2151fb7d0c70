package org.costate.exchange.internal.math;

import static org.costate.exchange.internal.math.MathTerm.ONE;
import static org.costate.exchange.internal.math.MathTerm.ZERO;
import static org.costate.exchange.internal.math.MathTerm.builtIn;
import static org.costate.exchange.internal.math.MathTerm.number;
import static org.costate.exchange.internal.math.MathTerm.operator;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.costate.core.internal.text.Excerpts;

/** The operators and functions of SBML, by their names in MathML, as formulas of the model language. */
public final class StandardFunctions {
    private static final int ANY = Integer.MAX_VALUE;

    /** More pieces than this are split in halves, since the language limits calls inside one another to 100. */
    private static final int MOST_NESTED_PIECES = 24;

    private static final Map<String, Meaning> ALL = new HashMap<>();

    private record Meaning(int fewest, int most, Function<List<MathTerm>, MathTerm> formula) {}

    static {
        define("plus", 0, ANY, MathTerm::sum);
        define("times", 0, ANY, MathTerm::product);
        define("minus", 1, 2, x -> operator("-", x));
        define("divide", 2, 2, x -> operator("/", x));
        define("power", 2, 2, x -> operator("^", x));
        define("root", 1, 2, x -> x.size() == 1 ? builtIn("sqrt", x.get(0)) : root(x.get(0), x.get(1)));
        define("log", 1, 2, x -> x.size() == 1 ? builtIn("log10", x.get(0)) : log(x.get(0), x.get(1)));
        binary("quotient", (a, b) -> builtIn("sign", a.over(b)).times(builtIn("floor", builtIn("abs", a.over(b)))));
        binary("rem", (a, b) -> builtIn("sign", a).times(builtIn("mod", builtIn("abs", a), builtIn("abs", b))));
        for (String name : List.of("min", "max")) {
            define(name, 1, ANY, x -> x.size() == 1 ? x.get(0) : builtIn(name, x.toArray(MathTerm[]::new)));
        }
        for (String name : List.of("exp", "abs", "floor", "factorial")) {
            unary(name, x -> builtIn(name, x));
        }
        unary("ln", x -> builtIn("log", x));
        unary("ceiling", x -> builtIn("ceil", x));
        Map.of("sin", "csc", "cos", "sec", "tan", "cot", "sinh", "csch", "cosh", "sech", "tanh", "coth")
                .forEach((name, reciprocal) -> {
                    unary(name, x -> builtIn(name, x));
                    unary(reciprocal, x -> ONE.over(builtIn(name, x)));
                    unary("arc" + name, x -> builtIn("a" + name, x));
                    unary("arc" + reciprocal, x -> builtIn("a" + name, ONE.over(x)));
                });
        Map.of("lt", "<", "leq", "<=", "gt", ">", "geq", ">=", "eq", "==")
                .forEach((name, symbol) -> define(name, 1, ANY, x -> x.size() == 1 ? ONE : operator(symbol, x)));
        define("neq", 2, 2, x -> operator("!=", x));
        define("and", 0, ANY, x -> logical("and", ONE, x));
        define("or", 0, ANY, x -> logical("or", ZERO, x));
        define(
                "xor",
                0,
                ANY,
                x -> x.stream()
                        .map(TermPrinter::asCondition)
                        .reduce((a, b) -> operator("!=", a, b))
                        .orElse(ZERO));
        unary("not", x -> operator("not", x));
        binary("implies", (a, b) -> operator("or", operator("not", a), b));
        define("piecewise", 0, ANY, StandardFunctions::piecewise);
    }

    private StandardFunctions() {}

    public static boolean has(String name) {
        return ALL.containsKey(name);
    }

    /**
     * Applies a function. The degree of a {@code root} and the base of a {@code log} come first, and are 2 and 10 if left
     * out. A {@code piecewise} takes pairs of a value and its condition, and then the value that holds otherwise.
     *
     * @throws UnplacedException if there is no such function, or it takes another number of arguments
     */
    public static MathTerm apply(String name, List<MathTerm> arguments) {
        Meaning meaning = ALL.get(name);
        if (meaning == null) {
            throw new UnplacedException(Excerpts.quote(name) + " is no function of SBML; write it with those that are");
        }
        if (arguments.size() < meaning.fewest() || arguments.size() > meaning.most()) {
            int nearest = Math.max(meaning.fewest(), Math.min(arguments.size(), meaning.most()));
            throw new UnplacedException(
                    "`" + name + "` has " + arguments.size() + " arguments here; give it " + nearest);
        }
        return meaning.formula().apply(arguments);
    }

    private static void define(String name, int fewest, int most, Function<List<MathTerm>, MathTerm> formula) {
        ALL.put(name, new Meaning(fewest, most, formula));
    }

    private static void unary(String name, UnaryOperator<MathTerm> formula) {
        define(name, 1, 1, x -> formula.apply(x.get(0)));
    }

    private static void binary(String name, BinaryOperator<MathTerm> formula) {
        define(name, 2, 2, x -> formula.apply(x.get(0), x.get(1)));
    }

    private static MathTerm logical(String symbol, MathTerm neutral, List<MathTerm> x) {
        return x.isEmpty() ? neutral : x.size() == 1 ? TermPrinter.asCondition(x.get(0)) : operator(symbol, x);
    }

    /** An odd root of a negative number is real, though the power is not. */
    private static MathTerm root(MathTerm degree, MathTerm x) {
        if (degree.equals(number(2))) {
            return builtIn("sqrt", x);
        }
        boolean odd = degree.kind() == MathTerm.Kind.LITERAL && degree.text().matches("\\d*[13579]");
        MathTerm power = operator("^", odd ? builtIn("abs", x) : x, ONE.over(degree));
        return odd ? builtIn("sign", x).times(power) : power;
    }

    private static MathTerm log(MathTerm base, MathTerm x) {
        return base.equals(number(10)) ? builtIn("log10", x) : builtIn("log", x).over(builtIn("log", base));
    }

    private static MathTerm piecewise(List<MathTerm> x) {
        if (x.size() <= 1) {
            return x.isEmpty() ? number(Double.NaN) : x.get(0);
        }
        if (x.size() <= 2 * MOST_NESTED_PIECES) {
            return builtIn("if", x.get(1), x.get(0), piecewise(x.subList(2, x.size())));
        }
        int half = x.size() / 4 * 2;
        List<MathTerm> conditions =
                IntStream.range(0, half / 2).mapToObj(i -> x.get(2 * i + 1)).toList();
        return builtIn(
                "if",
                operator("or", conditions),
                piecewise(x.subList(0, half - 1)),
                piecewise(x.subList(half, x.size())));
    }
}
