package org.costate.language.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.costate.core.internal.text.Spelling;
import org.costate.language.internal.syntax.Expression.Loop;
import org.costate.language.internal.syntax.Expression.Range;
import org.costate.language.internal.syntax.Expression.Reference;
import org.costate.language.internal.syntax.Statement.Kind;
import org.costate.language.internal.syntax.Statement.Option;
import org.jspecify.annotations.Nullable;

/** Parses one statement. */
final class StatementParser {
    private static final Map<String, Kind> KEYWORDS = Map.of(
            "parameter", Kind.PARAMETER,
            "constant", Kind.CONSTANT,
            "input", Kind.INPUT,
            "observe", Kind.OBSERVATION,
            "report", Kind.REPORT);

    private final Tokens tokens;
    private final ExpressionParser expressions;

    StatementParser(List<Token> statement, Predicate<String> declared) {
        tokens = new Tokens(statement);
        expressions = new ExpressionParser(tokens, declared);
    }

    List<Statement> parse() {
        List<Statement> items = items();
        List<Loop> loops = expressions.loops();
        List<Option> options = new ArrayList<>();
        for (boolean more = tokens.accept(":"); more; more = tokens.accept(",")) {
            options.add(option(items, options));
        }
        if (tokens.peek().is("for")) {
            throw new Mistake(tokens.peek(), "`for` stands before the colon; move it");
        }
        if (tokens.peek().kind() != Token.Kind.END) {
            throw tokens.unexpected("the end of the statement");
        }
        return items.stream().map(item -> item.with(loops, options)).toList();
    }

    /** Returns the states whose derivatives the statement holds. */
    List<Reference> derivatives() {
        return expressions.derivatives();
    }

    private List<Statement> items() {
        Token first = tokens.peek();
        Token second = tokens.peek(1);
        if (first.is("time") && second.is("in")) {
            tokens.next();
            tokens.next();
            return List.of(statement(Kind.TIME_UNIT, expressions.reference(), null, List.of()));
        }
        if (first.kind() != Token.Kind.NAME || second.kind() != Token.Kind.NAME) {
            return List.of(isInitialValue() ? initialValue() : equality());
        }
        Kind kind = KEYWORDS.get(first.text());
        if (kind == null) {
            throw new Mistake(
                    first,
                    "no statement starts with " + first.describe() + " and a name; "
                            + Spelling.nearest(first.text(), new TreeSet<>(KEYWORDS.keySet()))
                                    .map(word -> "did you mean `" + word + "`?")
                                    .orElse(
                                            "use parameter, constant, input, observe or report, or put `*` between names"));
        }
        tokens.next();
        return declarations(kind);
    }

    private List<Statement> declarations(Kind kind) {
        List<Statement> items = new ArrayList<>();
        do {
            List<Loop> ranges = new ArrayList<>();
            Reference target = expressions.withRanges(ranges, expressions::reference);
            boolean isFunction = kind == Kind.PARAMETER && tokens.accept("(");
            if (isFunction && !(tokens.accept("t") && tokens.accept(")"))) {
                throw new Mistake(
                        target.at(),
                        "an unknown function is written `a(t)`; an unknown initial value, `x(0) = 1 in [0, 2]`");
            }
            items.add(statement(isFunction ? Kind.FUNCTION : kind, target, null, ranges));
            refuseDecimalComma();
        } while (tokens.accept(","));
        return items;
    }

    private void refuseDecimalComma() {
        if (tokens.isDecimalComma(0)) {
            throw tokens.decimalComma(0);
        }
    }

    /** Reads what follows the target: a formula and a range, as far as this kind of statement takes them. */
    private Statement statement(Kind kind, Reference target, @Nullable Expression left, List<Loop> ranges) {
        boolean takesFormula = kind != Kind.INPUT && kind != Kind.TIME_UNIT;
        boolean takesRange = takesFormula && kind != Kind.OBSERVATION && kind != Kind.REPORT;
        Expression formula = takesFormula && tokens.accept("=") ? expressions.formula() : null;
        Range range = takesRange && tokens.accept("in") ? expressions.range() : null;
        return new Statement(kind, target, left, formula, range, ranges, List.of());
    }

    private boolean isInitialValue() {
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

    private Statement initialValue() {
        List<Loop> ranges = new ArrayList<>();
        Reference target = expressions.withRanges(ranges, expressions::reference);
        Token opening = tokens.next();
        Expression instant = expressions.formula();
        tokens.close(opening);
        if (instant.at().is("t")) {
            throw new Mistake(
                    opening, "a definition takes no argument; write `" + target.name() + " = ...`, which may use t");
        }
        return statement(Kind.INITIAL_VALUE, target, instant, ranges);
    }

    private Statement equality() {
        List<Loop> ranges = new ArrayList<>();
        Expression left = expressions.withRanges(ranges, expressions::formula);
        tokens.expect("=");
        Expression right = expressions.formula();
        if (!derivatives().isEmpty()) {
            return new Statement(Kind.EQUATION, derivatives().get(0), left, right, null, ranges, List.of());
        }
        if (left instanceof Reference target) {
            return new Statement(Kind.DEFINITION, target, null, right, null, ranges, List.of());
        }
        throw new Mistake(
                left.at(),
                "this is neither a definition, with one name on its left, nor a state equation, with a derivative"
                        + " such as `x'` (`dx/dt` is one only while `dx` and `dt` name nothing else)");
    }

    private Option option(List<Statement> items, List<Option> earlier) {
        Token word = tokens.name("an option");
        String name = word.is("per") && tokens.accept("experiment") ? "per experiment" : word.text();
        for (Statement item : items) {
            checkAllowed(word, name, item.kind());
        }
        Option option =
                switch (name) {
                    case "penalty" -> penalty(word);
                    case "within" -> new Option(word, name, errorBounds());
                    case "sd", "noise", "knots" -> new Option(word, name, List.of(expressions.formula()));
                    default -> new Option(word, name, List.of());
                };
        refuseDecimalComma();
        if (earlier.stream().anyMatch(other -> other.name().equals(option.name()))) {
            throw new Mistake(word, "the option `" + option.name() + "` is given twice; keep one");
        }
        return option;
    }

    private static void checkAllowed(Token word, String name, Kind kind) {
        List<String> allowed = kind.options();
        if (!allowed.contains(name)) {
            throw new Mistake(
                    word,
                    "`" + name + "` is no option of " + kind.description() + ", which takes "
                            + (allowed.isEmpty() ? "none" : String.join(", ", allowed)));
        }
    }

    private List<Expression> errorBounds() {
        if (!tokens.peek().is("[")) {
            return List.of(expressions.formula());
        }
        Range range = expressions.range();
        return List.of(range.lower(), range.upper());
    }

    private Option penalty(Token word) {
        Token norm = tokens.next();
        if (!norm.is("l2") && !norm.is("h1") && !norm.is("h2")) {
            throw new Mistake(norm, "found " + norm.describe() + " where a penalty's kind should stand: l2, h1 or h2");
        }
        return new Option(
                word, "penalty " + norm.text(), tokens.accept("auto") ? List.of() : List.of(expressions.formula()));
    }
}
