package org.costate.exchange.internal.petab;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.costate.core.InputException;
import org.costate.core.internal.text.Excerpts;
import org.costate.exchange.internal.math.MathTerm;
import org.costate.exchange.internal.math.StandardFunctions;

/** Parses PEtab's formulas. */
final class PetabFormula {
    /** The model language allows 100 brackets inside one another, and a call may become two or three. */
    private static final int DEEPEST = 30;

    private static final Pattern TOKEN =
            Pattern.compile("\\s*+(" + TsvRow.NUMBER + "|" + TsvRow.IDENTIFIER + "|\\*\\*|[<>=!]=|&&|\\|\\||\\S)");

    /** The binary operators, from the weakest. All go from left to right, and comparisons do not chain. */
    private static final List<Set<String>> RANKS =
            List.of(Set.of("&&", "||"), Set.of("<", "<=", ">", ">=", "==", "!="), Set.of("+", "-"), Set.of("*", "/"));

    /** The functions that MathML has under the same name, with the same arguments. */
    private static final Pattern AS_IN_SBML =
            Pattern.compile("exp|ln|abs|min|max|piecewise|(arc)?(sin|cos|tan|cot|sec|csc)h?");

    private final TsvRow row;
    private final String column;
    private final Function<String, MathTerm> symbols;
    private final Matcher tokens;
    private String token = "";
    private int depth;

    private PetabFormula(TsvRow row, String column, Function<String, MathTerm> symbols) {
        this.row = row;
        this.column = column;
        this.symbols = symbols;
        tokens = TOKEN.matcher(row.required(column));
        advance();
    }

    /**
     * Parses a cell.
     *
     * @param symbols gives the meaning of an id, or throws
     */
    static MathTerm parse(TsvRow row, String column, Function<String, MathTerm> symbols) {
        PetabFormula formula = new PetabFormula(row, column, symbols);
        MathTerm term = row.origin().placing(() -> formula.binary(0));
        formula.expect("");
        return term;
    }

    private String advance() {
        String passed = token;
        token = tokens.lookingAt() ? tokens.group(1) : "";
        if (!token.isEmpty()) {
            tokens.region(tokens.end(), tokens.regionEnd());
        }
        return passed;
    }

    private boolean accept(String wanted) {
        boolean isThere = token.equals(wanted);
        if (isThere) {
            advance();
        }
        return isThere;
    }

    private void expect(String wanted) {
        if (!accept(wanted)) {
            throw unexpected(wanted.isEmpty() ? "an operator" : "`" + wanted + "`");
        }
    }

    private InputException unexpected(String wanted) {
        return row.error(column + (token.isEmpty() ? " ends" : " has " + Excerpts.quote(token)) + " where " + wanted
                + " belongs; correct the formula");
    }

    private MathTerm binary(int rank) {
        if (rank == RANKS.size()) {
            return signed();
        }
        MathTerm left = binary(rank + 1);
        while (RANKS.get(rank).contains(token)) {
            String symbol = advance();
            List<MathTerm> operands = new ArrayList<>(List.of(left, binary(rank + 1)));
            // A sum over a thousand species stays one level deep.
            while (symbol.equals("+") && accept("+")) {
                operands.add(binary(rank + 1));
            }
            left = MathTerm.operator(symbol.replace("&&", "and").replace("||", "or"), operands);
        }
        return left;
    }

    private MathTerm signed() {
        if (++depth > DEEPEST) {
            throw row.error(column + " is nested more than " + DEEPEST + " deep; give its parts names in the model");
        }
        MathTerm term;
        if (accept("!")) {
            term = MathTerm.operator("not", signed());
        } else if (accept("-")) {
            term = signed().negated();
        } else if (accept("+")) {
            term = signed();
        } else {
            term = primary();
            term = accept("^") || accept("**") ? MathTerm.operator("^", term, signed()) : term;
        }
        depth--;
        return term;
    }

    private MathTerm primary() {
        if (accept("(")) {
            MathTerm inner = binary(0);
            expect(")");
            return inner;
        } else if (TsvRow.NUMBER.matcher(token).matches()) {
            return MathTerm.number(Double.parseDouble(advance()));
        } else if (!TsvRow.IDENTIFIER.matcher(token).matches()) {
            throw unexpected("a number or an id");
        }
        String name = advance();
        if (accept("(")) {
            return call(name, arguments());
        }
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "true" -> MathTerm.ONE;
            case "false" -> MathTerm.ZERO;
            case "inf" -> MathTerm.number(Double.POSITIVE_INFINITY);
            default -> symbols.apply(name);
        };
    }

    private List<MathTerm> arguments() {
        List<MathTerm> arguments = new ArrayList<>();
        do {
            arguments.add(binary(0));
        } while (accept(","));
        expect(")");
        return arguments;
    }

    private MathTerm call(String name, List<MathTerm> arguments) {
        MathTerm x = arguments.get(0);
        return switch (name + "/" + arguments.size()) {
            case "sqrt/1", "sign/1", "log/1", "log10/1" -> MathTerm.builtIn(name, x);
            case "log2/1" -> StandardFunctions.apply("log", List.of(MathTerm.number(2), x));
            case "log/2" -> StandardFunctions.apply("log", List.of(arguments.get(1), x));
            case "pow/2" -> MathTerm.operator("^", arguments);
            default -> {
                if (!AS_IN_SBML.matcher(name).matches() || (name.equals("piecewise") && arguments.size() % 2 == 0)) {
                    throw row.error(column + " calls " + Excerpts.shorten(name) + " with " + arguments.size()
                            + " argument(s), and PEtab has no such function; correct the formula");
                }
                yield StandardFunctions.apply(name, arguments);
            }
        };
    }
}
