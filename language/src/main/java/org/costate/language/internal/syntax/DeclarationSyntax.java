package org.costate.language.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import org.costate.language.internal.syntax.Expression.Loop;
import org.costate.language.internal.syntax.Expression.Range;
import org.costate.language.internal.syntax.Expression.Reference;
import org.jspecify.annotations.Nullable;

/** Reads a keyword and a list of names, as in {@code parameter a = 1 in [0, 2], k[1..n]}. */
final class DeclarationSyntax {
    private DeclarationSyntax() {}

    static List<Statement> list(StatementParser parser, StatementKind kind) {
        Tokens tokens = parser.tokens;
        tokens.next();
        List<Statement> items = new ArrayList<>();
        do {
            List<Loop> ranges = new ArrayList<>();
            Reference target = parser.expressions.target(ranges);
            boolean isFunction = kind == StatementKind.PARAMETER && tokens.accept("(");
            if (isFunction && !(tokens.accept("t") && tokens.accept(")"))) {
                throw new Mistake(
                        target.at(),
                        "an unknown function is written `a(t)`; an unknown initial value, `x(0) = 1 in [0, 2]`");
            }
            items.add(rest(parser, isFunction ? StatementKind.UNKNOWN_FUNCTION : kind, target, null, ranges));
            tokens.refuseDecimalComma();
        } while (tokens.accept(","));
        return items;
    }

    /** The unit is the target's name. */
    static List<Statement> timeUnit(StatementParser parser, StatementKind kind) {
        parser.tokens.next();
        parser.tokens.next();
        return List.of(new Statement(kind, parser.expressions.reference(), null, null, null, List.of(), List.of()));
    }

    /** Reads what follows the target: a formula and a range, as far as this kind of statement takes them. */
    static Statement rest(
            StatementParser parser,
            StatementKind kind,
            Reference target,
            @Nullable Expression left,
            List<Loop> ranges) {
        boolean takesFormula = kind != StatementKind.INPUT;
        boolean takesRange = takesFormula
                && kind != StatementKind.OBSERVATION
                && kind != StatementKind.REPORT
                && kind != StatementKind.ALGEBRAIC;
        Expression formula = takesFormula && parser.tokens.accept("=") ? parser.expressions.formula() : null;
        Range range = takesRange && parser.tokens.accept("in") ? parser.expressions.range() : null;
        return new Statement(kind, target, left, formula, range, ranges, List.of());
    }
}
