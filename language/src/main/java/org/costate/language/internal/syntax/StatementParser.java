package org.costate.language.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.costate.language.internal.syntax.Expression.Loop;
import org.costate.language.internal.syntax.Expression.Range;
import org.costate.language.internal.syntax.Statement.Clause;

/** Parses one statement: has its {@link StatementKind kind} read the body, then reads the loops and options. */
final class StatementParser {
    /** The second word of each option that has two. */
    private static final Map<String, String> SECOND_WORDS = Map.of("per", "experiment", "early", "values");

    final Tokens tokens;
    final ExpressionParser expressions;

    StatementParser(Tokens tokens, ExpressionParser expressions) {
        this.tokens = tokens;
        this.expressions = expressions;
    }

    List<Statement> parse() {
        List<Statement> items = StatementKind.of(tokens).read(this);
        List<Loop> loops = expressions.loops();
        List<Clause> options = new ArrayList<>();
        for (boolean more = tokens.accept(":"); more; more = tokens.accept(",")) {
            addOption(items.stream().map(Statement::kind).distinct().toList(), options);
        }
        if (tokens.peek().is("for")) {
            throw new Mistake(tokens.peek(), "`for` stands before the colon; move it");
        }
        tokens.expectEnd();
        return items.stream().map(item -> item.with(loops, options)).toList();
    }

    /** Reads an option that all these kinds must take. */
    void addOption(List<StatementKind> kinds, List<Clause> options) {
        Token word = tokens.name("an option");
        String second = SECOND_WORDS.get(word.text());
        String name = second != null && tokens.accept(second) ? word.text() + " " + second : word.text();
        kinds.forEach(kind -> checkAllowed(word, name, kind));
        Clause option =
                switch (name) {
                    case "penalty" -> penalty(word);
                    case "prior" -> prior(word);
                    case "within" -> errorBounds(word);
                    default ->
                        kinds.get(0).takesFormula(name)
                                ? new Clause(word, name, expressions.formula())
                                : new Clause(word, name);
                };
        tokens.refuseDecimalComma();
        if (options.stream().anyMatch(other -> other.name().equals(option.name()))) {
            throw new Mistake(word, "the option `" + option.name() + "` is given twice; keep one");
        }
        options.add(option);
    }

    private static void checkAllowed(Token word, String name, StatementKind kind) {
        List<String> allowed = kind.options();
        if (!allowed.contains(name)) {
            throw new Mistake(
                    word,
                    "`" + name + "` is no option of " + kind.description() + ", which takes "
                            + (allowed.isEmpty() ? "none" : String.join(", ", allowed)));
        }
    }

    private Clause errorBounds(Token word) {
        if (!tokens.peek().is("[")) {
            return new Clause(word, word.text(), expressions.formula());
        }
        Range range = expressions.range();
        return new Clause(word, word.text(), range.lower(), range.upper());
    }

    private Clause penalty(Token word) {
        Token norm = tokens.next();
        if (!norm.is("l2") && !norm.is("h1") && !norm.is("h2")) {
            throw new Mistake(norm, "found " + norm.describe() + " where a penalty's kind should stand: l2, h1 or h2");
        }
        String name = "penalty " + norm.text();
        return tokens.accept("auto") ? new Clause(word, name) : new Clause(word, name, expressions.formula());
    }

    /** The clause stands at the name of the distribution. */
    private Clause prior(Token word) {
        Token distribution = tokens.name("a distribution, such as `normal(0, 1)`,");
        return new Clause(distribution, word.text(), bracketed(expressions::formula), List.of());
    }

    /** Reads a list in round brackets. */
    List<Expression> bracketed(Supplier<Expression> item) {
        Token opening = tokens.peek();
        tokens.expect("(");
        List<Expression> items = new ArrayList<>();
        do {
            items.add(item.get());
        } while (tokens.accept(","));
        tokens.close(opening);
        return items;
    }
}
