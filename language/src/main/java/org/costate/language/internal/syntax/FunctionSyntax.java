package org.costate.language.internal.syntax;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.costate.language.internal.syntax.Expression.Loop;
import org.costate.language.internal.syntax.Expression.Reference;
import org.costate.language.internal.syntax.Statement.Clause;

/** Reads the user's own functions and tables. */
final class FunctionSyntax {
    private FunctionSyntax() {}

    /** Gives a clause {@code argument} for each argument. */
    static List<Statement> function(StatementParser parser, StatementKind kind) {
        parser.tokens.next();
        List<Loop> ranges = new ArrayList<>();
        Reference target = parser.expressions.target(ranges);
        Set<String> names = new HashSet<>();
        List<Clause> arguments = new ArrayList<>();
        for (Expression argument : parser.bracketed(() -> argumentName(parser.tokens, names))) {
            arguments.add(new Clause(argument.at(), "argument", argument));
        }
        parser.tokens.expect("=");
        parser.expressions.declare(names);
        return List.of(new Statement(kind, target, null, parser.expressions.formula(), null, ranges, arguments));
    }

    private static Reference argumentName(Tokens tokens, Set<String> earlier) {
        Token name = tokens.name("the name of an argument");
        if (!earlier.add(name.text())) {
            throw new Mistake(name, "two arguments are called " + name.describe() + "; rename one");
        }
        return new Reference(name, name.text(), List.of());
    }

    /** Gives a clause {@code point}, with two arguments, for each point. */
    static List<Statement> table(StatementParser parser, StatementKind kind) {
        parser.tokens.next();
        List<Loop> ranges = new ArrayList<>();
        Reference target = parser.expressions.target(ranges);
        parser.tokens.expect("=");
        List<Clause> points = new ArrayList<>();
        do {
            Token opening = parser.tokens.peek();
            List<Expression> point = parser.bracketed(parser.expressions::formula);
            if (point.size() != 2) {
                throw new Mistake(opening, "a point of a table has two numbers; write it like `(2, 0.5)`");
            }
            points.add(new Clause(opening, "point", point, List.of()));
        } while (parser.tokens.accept(","));
        return List.of(new Statement(kind, target, null, null, null, ranges, points));
    }
}
