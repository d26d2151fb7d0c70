package org.costate.language.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import org.costate.language.internal.syntax.Expression.Loop;
import org.costate.language.internal.syntax.Expression.Reference;
import org.costate.language.internal.syntax.Statement.Clause;

/**
 * Reads {@code S + 2*E <-> C: rate}. Each species gives a clause {@code reactant} or {@code product}, whose arguments
 * are the species and, if it has one, its coefficient.
 */
final class ReactionSyntax {
    private ReactionSyntax() {}

    /** An arrow is a mistake in any formula, so it marks a reaction wherever it stands before an equals sign. */
    static boolean begins(Tokens tokens) {
        return isArrow(tokens.firstOf("->", "<->", "="));
    }

    private static boolean isArrow(Token token) {
        return token.is("->") || token.is("<->");
    }

    static List<Statement> read(StatementParser parser, StatementKind kind) {
        Tokens tokens = parser.tokens;
        Token first = tokens.peek();
        List<Clause> species = new ArrayList<>();
        side(parser, "reactant", species);
        if (!isArrow(tokens.peek())) {
            throw tokens.unexpected("`+` or an arrow");
        }
        tokens.next();
        side(parser, "product", species);
        if (species.isEmpty()) {
            throw new Mistake(first, "this reaction has no species; name one, as in `-> A: k`");
        }
        List<Loop> loops = parser.expressions.loops();
        if (!tokens.accept(":")) {
            throw tokens.unexpected("a colon and the reaction's rate");
        }
        return List.of(Statement.nameless(kind, first, parser.expressions.formula(), loops, species));
    }

    private static void side(StatementParser parser, String role, List<Clause> species) {
        Tokens tokens = parser.tokens;
        if (isArrow(tokens.peek()) || tokens.peek().is(":") || tokens.peek().is("for")) {
            return;
        }
        do {
            species.add(term(role, parser.expressions.product()));
        } while (tokens.accept("+"));
    }

    private static Clause term(String role, Expression term) {
        if (term instanceof Reference) {
            return new Clause(term.at(), role, term);
        }
        if (term instanceof Expression.Chain chain) {
            int last = chain.operators().size();
            if (chain.operators().get(last - 1).is("*") && chain.operands().get(last) instanceof Reference species) {
                return new Clause(
                        species.at(),
                        role,
                        species,
                        new Expression.Chain(
                                chain.at(),
                                chain.operators().subList(0, last - 1),
                                chain.operands().subList(0, last)));
            }
        }
        throw new Mistake(
                term.at(), "this is no species; write one as `A` or `2*A`, and leave a side empty if it has none");
    }
}
