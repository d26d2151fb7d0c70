package org.costate.tape.internal.source;

import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Tape;

/**
 * How a language spells numbers, texts and functions. Both compute as a tape does: what is undefined is NaN and raises
 * nothing, and a condition is 1, 0 or NaN.
 */
public enum SourceLanguage {
    /** C99, with {@code math.h}. */
    C("const double %s = %s;", "%s;", "static double %s(%s) { return %s; }\n", "double ", "NAN", "INFINITY"),
    /** Python 3, with {@code math} and {@code numpy as np}. What a tape reads must be NumPy's floats. */
    PYTHON("%s = %s", "%s", "def %s(%s):\n    return np.float64(%s)\n\n\n", "", "np.nan", "np.inf");

    private final String declaration;
    private final String statement;
    private final String helper;
    private final String argumentType;
    private final String nan;
    private final String infinity;

    SourceLanguage(
            String declaration, String statement, String helper, String argumentType, String nan, String infinity) {
        this.declaration = declaration;
        this.statement = statement;
        this.helper = helper;
        this.argumentType = argumentType;
        this.nan = nan;
        this.infinity = infinity;
    }

    /** Returns a literal that reads back as the same double. */
    public String number(double value) {
        if (Double.isFinite(value)) {
            return Double.toString(value).replace('E', 'e');
        }
        return Double.isNaN(value) ? nan : value > 0 ? infinity : "-" + infinity;
    }

    /** Returns a string literal in ASCII, in which no text can end the literal, the line or a comment. */
    public String literal(String text) {
        StringBuilder literal = new StringBuilder("\"");
        text.codePoints().forEach(point -> {
            if (point >= ' ' && point <= '~' && "\"\\?*".indexOf(point) < 0) {
                literal.appendCodePoint(point);
            } else if (this == PYTHON) {
                literal.append((point <= Character.MAX_VALUE ? "\\u%04x" : "\\U%08x").formatted(point));
            } else {
                for (byte part : Character.toString(point).getBytes(StandardCharsets.UTF_8)) {
                    literal.append("\\%03o".formatted(Byte.toUnsignedInt(part)));
                }
            }
        });
        return literal.append('"').toString();
    }

    /** Returns the definitions of the functions that these tapes call and the language lacks. */
    public String helpers(Collection<Tape> tapes) {
        Set<Operation> used = EnumSet.noneOf(Operation.class);
        for (Tape tape : tapes) {
            for (int node = 0; node < tape.size(); node++) {
                if (!tape.isConstant(node)) {
                    used.add(tape.operation(node));
                }
            }
        }
        StringBuilder text = new StringBuilder();
        for (Operation operation : used) {
            String arguments = Stream.of("a", "b", "c")
                    .limit(operation.arity())
                    .map(argumentType::concat)
                    .collect(Collectors.joining(", "));
            body(operation).ifPresent(body -> text.append(helper.formatted(function(operation), arguments, body)));
        }
        return text.toString();
    }

    String declaration(String name, String value) {
        return declaration.formatted(name, value);
    }

    String statement(String text) {
        return statement.formatted(text);
    }

    /** Returns the name by which an operation that is no operator is called. */
    String function(Operation operation) {
        String name = operation.spelling();
        if (body(operation).isPresent()) {
            return (this == C ? "op_" : "_") + name;
        }
        return switch (operation) {
            case POWER -> pick("pow", "np.power");
            case ABS -> pick("fabs", "np.abs");
            case ASIN, ACOS, ATAN, ASINH, ACOSH, ATANH, ATAN2 -> pick(name, "np.arc" + name.substring(1));
            default -> pick(name, "np." + name);
        };
    }

    /** Returns the formula in a, b and c of an operation that the language lacks, or computes otherwise. */
    private Optional<String> body(Operation operation) {
        return Optional.ofNullable(
                switch (operation) {
                    case CHAIN -> choice("a * b != a * b" + and() + "(a == 0" + or() + "b == 0)", "0.0", "a * b");
                    case MIN -> choice("a < b" + or() + "a != a", "a", "b");
                    case MAX -> choice("a > b" + or() + "a != a", "a", "b");
                    case SIGN -> choice("a > 0", "1.0", choice("a < 0", "-1.0", "a"));
                    case MOD -> pick("fmod(a, b) + (fmod(a, b) * copysign(1, b) < 0 ? b : 0.0)", "np.mod(a, b)");
                    case LESS -> choice("a < b", "1.0", choice("a >= b", "0.0", nan));
                    case LESS_OR_EQUAL -> choice("a <= b", "1.0", choice("a > b", "0.0", nan));
                    case EQUAL -> choice("a == b", "1.0", choice("a < b" + or() + "a > b", "0.0", nan));
                    case AND -> choice("a == 0" + or() + "b == 0", "0.0", "a * b");
                    case OR -> choice("a == 1" + or() + "b == 1", "1.0", "a + b");
                    case NOT -> "1.0 - a";
                    case OR_ELSE -> choice("a != a", "b", "a");
                    case SELECT -> choice("a == 1", "b", choice("a == 0", "c", nan));
                    case ERF -> this == C ? null : "math.erf(a)";
                    case CONSTANT, LOAD, ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE, POWER, ABS, FLOOR, HYPOT -> null;
                    case EXP, EXPM1, LOG, LOG10, LOG1P, SQRT, SIN, COS, TAN, SINH, COSH, TANH -> null;
                    case ASIN, ACOS, ATAN, ASINH, ACOSH, ATANH, ATAN2 -> null;
                });
    }

    private String choice(String condition, String then, String otherwise) {
        return pick(condition + " ? " + then + " : " + otherwise, then + " if " + condition + " else " + otherwise);
    }

    private String and() {
        return pick(" && ", " and ");
    }

    private String or() {
        return pick(" || ", " or ");
    }

    private String pick(String c, String python) {
        return this == C ? c : python;
    }
}
