package org.costate.tape.internal.source;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * Prints a tape as statements, in its own order of operations. What is used twice goes into a local variable, v0, v1
 * and so on. The file must also hold the language's {@link SourceLanguage#helpers helpers}.
 */
public final class TapeSource {
    /** A longer formula goes into a variable too, which keeps lines readable and parsers from nesting too deeply. */
    private static final int LONGEST_FORMULA = 60;

    private final Tape tape;
    private final SourceLanguage language;
    private final BiFunction<Port, Integer, String> loads;
    private final Code[] codes;
    private final List<String> statements = new ArrayList<>();

    /** How tightly a formula holds together, from least to most. */
    private enum Precedence {
        SUM,
        PRODUCT,
        SIGN,
        ATOM
    }

    private record Code(String text, Precedence precedence) {
        String atLeast(Precedence needed) {
            return precedence.compareTo(needed) < 0 ? "(" + text + ")" : text;
        }
    }

    private TapeSource(Tape tape, SourceLanguage language, BiFunction<Port, Integer, String> loads) {
        this.tape = tape;
        this.language = language;
        this.loads = loads;
        codes = new Code[tape.size()];
    }

    /**
     * Returns the statements that assign a tape's results and add its sums, one a line and not indented.
     *
     * @param loads the code for an element of a port, such as {@code x[2]}
     * @param targets the code for a result, such as {@code out[2]}. The sums are numbered on after the results
     */
    public static List<String> statements(
            Tape tape, SourceLanguage language, BiFunction<Port, Integer, String> loads, IntFunction<String> targets) {
        return new TapeSource(tape, language, loads).print(targets);
    }

    private List<String> print(IntFunction<String> targets) {
        int[] uses = tape.useCounts();
        for (int node = 0; node < tape.size(); node++) {
            Code code = code(node);
            boolean isLeaf = tape.isConstant(node) || tape.operation(node) == Operation.LOAD;
            if (!isLeaf && (uses[node] > 1 || code.text().length() > LONGEST_FORMULA)) {
                String name = "v" + statements.size();
                statements.add(language.declaration(name, code.text()));
                code = new Code(name, Precedence.ATOM);
            }
            codes[node] = code;
        }
        int results = tape.resultCount();
        for (int i = 0; i < results + tape.sumCount(); i++) {
            String change =
                    i < results ? " = " + codes[tape.result(i)].text() : " += " + codes[tape.sum(i - results)].text();
            statements.add(language.statement(targets.apply(i) + change));
        }
        return statements;
    }

    private Code code(int node) {
        if (tape.isConstant(node)) {
            String number = language.number(tape.value(node));
            return new Code(number, number.startsWith("-") ? Precedence.SIGN : Precedence.ATOM);
        }
        return switch (tape.operation(node)) {
            case LOAD -> new Code(loads.apply(tape.port(node), tape.index(node)), Precedence.ATOM);
            case ADD -> infix(node, " + ", Precedence.SUM, Precedence.PRODUCT);
            case SUBTRACT -> infix(node, " - ", Precedence.SUM, Precedence.PRODUCT);
            case MULTIPLY -> infix(node, " * ", Precedence.PRODUCT, Precedence.SIGN);
            case DIVIDE -> infix(node, " / ", Precedence.PRODUCT, Precedence.SIGN);
            case NEGATE -> new Code("-" + operand(node, 0).atLeast(Precedence.ATOM), Precedence.SIGN);
            default -> call(node);
        };
    }

    private Code infix(int node, String operator, Precedence own, Precedence right) {
        return new Code(
                operand(node, 0).atLeast(own) + operator + operand(node, 1).atLeast(right), own);
    }

    private Code call(int node) {
        Operation operation = tape.operation(node);
        StringJoiner call = new StringJoiner(", ", language.function(operation) + "(", ")");
        for (int position = 0; position < operation.arity(); position++) {
            call.add(operand(node, position).text());
        }
        return new Code(call.toString(), Precedence.ATOM);
    }

    private Code operand(int node, int position) {
        return codes[tape.operand(node, position)];
    }
}
