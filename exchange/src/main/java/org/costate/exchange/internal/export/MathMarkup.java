package org.costate.exchange.internal.export;

import java.util.Optional;
import org.costate.core.internal.text.Numbers;
import org.costate.tape.internal.graph.Operation;

/** Spells MathML. */
final class MathMarkup {
    static final String TIME = symbol("time");

    private static final String A = name("a");
    private static final String B = name("b");

    private MathMarkup() {}

    static String math(String content) {
        return "<math xmlns=\"http://www.w3.org/1998/Math/MathML\">" + content + "</math>";
    }

    static String name(String id) {
        return "<ci>" + id + "</ci>";
    }

    static String symbol(String name) {
        return "<csymbol encoding=\"text\" definitionURL=\"http://www.sbml.org/sbml/symbols/" + name + "\">" + name
                + "</csymbol>";
    }

    static String number(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "<notanumber/>" : value > 0 ? "<infinity/>" : apply("minus", "<infinity/>");
        }
        String digits = Numbers.exact(value);
        return digits.contains("e")
                ? "<cn type=\"e-notation\">" + digits.replace("e", "<sep/>") + "</cn>"
                : "<cn>" + digits + "</cn>";
    }

    static String apply(String operator, String... operands) {
        return call("<" + operator + "/>", operands);
    }

    static String call(String function, String... operands) {
        return "<apply>" + function + String.join("", operands) + "</apply>";
    }

    /** Takes pairs of a value and its condition, and then the value that holds otherwise. */
    static String piecewise(String... parts) {
        StringBuilder text = new StringBuilder("<piecewise>");
        for (int i = 0; i + 1 < parts.length; i += 2) {
            text.append("<piece>").append(parts[i]).append(parts[i + 1]).append("</piece>");
        }
        return text + "<otherwise>" + parts[parts.length - 1] + "</otherwise></piecewise>";
    }

    /** Returns the element of MathML for an operation, if it has one. */
    static Optional<String> operator(Operation operation) {
        return Optional.ofNullable(
                switch (operation) {
                    case ADD -> "plus";
                    case SUBTRACT, NEGATE -> "minus";
                    case MULTIPLY -> "times";
                    case LOG -> "ln";
                    case LOG10 -> "log";
                    case SQRT -> "root";
                    case LESS -> "lt";
                    case LESS_OR_EQUAL -> "leq";
                    case EQUAL -> "eq";
                    case ASIN, ACOS, ATAN, ASINH, ACOSH, ATANH ->
                        "arc" + operation.spelling().substring(1);
                    case DIVIDE, POWER, EXP, SIN, COS, TAN, SINH, COSH, TANH, ABS, MIN, MAX, FLOOR, AND, OR, NOT ->
                        operation.spelling();
                    default -> null;
                });
    }

    /** Returns a function definition for an operation that MathML lacks, if it can be written without losing digits. */
    static Optional<String> lambda(Operation operation) {
        String small = apply("lt", apply("abs", A), number(0.5));
        String half = apply("divide", A, number(2));
        String body =
                switch (operation) {
                    case SIGN ->
                        piecewise(
                                number(1), apply("gt", A, number(0)), number(-1), apply("lt", A, number(0)), number(0));
                    case MOD -> apply("minus", A, apply("times", B, apply("floor", apply("divide", A, B))));
                    case EXPM1 ->
                        piecewise(
                                apply("times", number(2), apply("exp", half), apply("sinh", half)),
                                small,
                                apply("minus", apply("exp", A), number(1)));
                    case LOG1P ->
                        piecewise(
                                apply(
                                        "times",
                                        number(2),
                                        apply("arctanh", apply("divide", A, apply("plus", number(2), A)))),
                                small,
                                apply("ln", apply("plus", number(1), A)));
                    case ATAN2 -> angle();
                    default -> null;
                };
        String arguments = "<bvar>" + A + "</bvar>" + (operation.arity() == 2 ? "<bvar>" + B + "</bvar>" : "");
        return Optional.ofNullable(body).map(formula -> "<lambda>" + arguments + formula + "</lambda>");
    }

    /** The angle of the point (b, a), by the tangent of its half, in the form that does not cancel on each side. */
    private static String angle() {
        String radius = apply("root", apply("plus", apply("times", A, A), apply("times", B, B)));
        return piecewise(
                apply("arctan", apply("divide", A, B)),
                apply("gt", B, number(0)),
                apply("times", number(2), apply("arctan", apply("divide", apply("minus", radius, B), A))),
                apply("neq", A, number(0)),
                "<pi/>",
                apply("lt", B, number(0)),
                number(0));
    }
}
