package org.costate.language.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.internal.text.Spelling;
import org.costate.language.internal.syntax.Expression.Loop;
import org.costate.language.internal.syntax.Expression.Reference;

/** Reads the statements that have no keyword: initial values, definitions, state equations and algebraic ones. */
final class EquationSyntax {
    /** For suggestions alone; {@link StatementKind} recognizes the statements. */
    private static final List<String> KEYWORDS = List.of(
            "parameter", "constant", "input", "observe", "report", "algebraic", "function", "table", "dose", "when");

    private EquationSyntax() {}

    static boolean beginsInitialValue(Tokens tokens) {
        int offset = tokens.peek(1).is("[") ? tokens.pastBracket(1) : 1;
        if (tokens.peek().kind() != Token.Kind.NAME || !tokens.peek(offset).is("(")) {
            return false;
        }
        int end = tokens.pastBracket(offset);
        // `sum(m[j]*x[j]' for j in 1..n) = ...` is a state equation.
        boolean holdsDerivative = IntStream.range(offset, end)
                .anyMatch(at -> tokens.peek(at).is("'") || tokens.peek(at).is("for"));
        return !holdsDerivative && (tokens.peek(end).is("=") || tokens.peek(end).is("in"));
    }

    static List<Statement> initialValue(StatementParser parser, StatementKind kind) {
        List<Loop> ranges = new ArrayList<>();
        Reference target = parser.expressions.target(ranges);
        Token opening = parser.tokens.next();
        Expression instant = parser.expressions.formula();
        if (parser.tokens.peek().is(",") && !parser.tokens.isDecimalComma(0)) {
            throw new Mistake(
                    target.at(), "a function of your own is written `function " + target.name() + "(a, b) = ...`");
        }
        parser.tokens.close(opening);
        if (instant.at().is("t")) {
            throw new Mistake(
                    opening, "a definition takes no argument; write `" + target.name() + " = ...`, which may use t");
        }
        return List.of(DeclarationSyntax.rest(parser, kind, target, instant, ranges));
    }

    static List<Statement> equality(StatementParser parser, StatementKind kind) {
        refuseUnknownKeyword(parser.tokens);
        ExpressionParser expressions = parser.expressions;
        List<Loop> ranges = new ArrayList<>();
        Expression left = expressions.withRanges(ranges, expressions::formula);
        parser.tokens.expect("=");
        Expression right = expressions.formula();
        if (!expressions.derivatives().isEmpty()) {
            return List.of(new Statement(kind, expressions.derivatives().get(0), left, right, null, ranges, List.of()));
        }
        if (left instanceof Reference target) {
            return List.of(new Statement(StatementKind.DEFINITION, target, null, right, null, ranges, List.of()));
        }
        if (left instanceof Expression.Literal && left.at().text().matches("[0.]+")) {
            return List.of(Statement.nameless(StatementKind.ALGEBRAIC_EQUATION, left.at(), right, ranges, List.of()));
        }
        throw new Mistake(
                left.at(),
                "this is neither a definition, with one name on its left, nor an algebraic equation, with 0 there, nor a"
                        + " state equation, with a derivative such as `x'` (`dx/dt` is one only while `dx` and `dt` name nothing else)");
    }

    private static void refuseUnknownKeyword(Tokens tokens) {
        Token first = tokens.peek();
        if (first.kind() == Token.Kind.NAME && tokens.peek(1).kind() == Token.Kind.NAME) {
            String remedy = first.is("start")
                    ? "did you mean `start steady`?"
                    : Spelling.nearest(first.text(), KEYWORDS)
                            .map(word -> "did you mean `" + word + "`?")
                            .orElse("use " + String.join(", ", KEYWORDS) + " or at, or put `*` between names");
            throw new Mistake(first, "no statement starts with " + first.describe() + " and a name; " + remedy);
        }
    }
}
