package org.costate.language.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.costate.language.internal.syntax.Expression.Loop;
import org.costate.language.internal.syntax.Expression.Reference;
import org.costate.language.internal.syntax.Token.Kind;
import org.jspecify.annotations.Nullable;

/** Parses the formulas of one statement, by recursive descent. */
final class ExpressionParser {
    /** Binary operators, loosest first. */
    private static final List<Set<String>> LEVELS = List.of(
            Set.of("or"), Set.of("and"), Set.of("<", "<=", ">", ">=", "==", "!="), Set.of("+", "-"), Set.of("*", "/"));

    private static final int COMPARISON = 2;
    private static final int SUM = 3;
    private static final int PRODUCT = 4;

    private final Tokens tokens;
    private final Set<String> userFunctions;
    private Predicate<String> declared;
    private final List<Reference> derivatives = new ArrayList<>();
    /** Loops for the ranges in a target's indices; null where no range may stand. */
    private @Nullable List<Loop> ranges;

    private int depth;

    ExpressionParser(Tokens tokens, Predicate<String> declared, Set<String> userFunctions) {
        this.tokens = tokens;
        this.declared = declared;
        this.userFunctions = userFunctions;
    }

    /** Adds names that this statement alone declares. */
    void declare(Set<String> names) {
        declared = declared.or(names::contains);
    }

    /** Returns the states whose derivatives were met so far. */
    List<Reference> derivatives() {
        return derivatives;
    }

    Expression formula() {
        return level(0);
    }

    /** Parses what a statement is about, where {@code k[1..n]} stands for {@code k[i] for i in 1..n}. */
    <T> T withRanges(List<Loop> found, Supplier<T> parser) {
        ranges = found;
        T parsed = parser.get();
        ranges = null;
        return parsed;
    }

    Reference target(List<Loop> found) {
        return withRanges(found, this::reference);
    }

    /** Parses a term of a sum. */
    Expression product() {
        return level(PRODUCT);
    }

    Reference reference() {
        Token name = tokens.name("a name");
        return new Reference(name, name.text(), indices());
    }

    Expression.Range range() {
        Token opening = tokens.peek();
        tokens.expect("[");
        Expression lower = formula();
        tokens.expect(",");
        Expression upper = formula();
        tokens.close(opening);
        return new Expression.Range(lower, upper);
    }

    List<Loop> loops() {
        List<Loop> loops = new ArrayList<>();
        while (tokens.accept("for") || (!loops.isEmpty() && tokens.peek(2).is("in") && tokens.accept(","))) {
            Token variable = tokens.name("the name of an index");
            tokens.expect("in");
            Expression from = level(SUM);
            tokens.expect("..");
            addLoop(loops, new Loop(variable, variable.text(), from, level(SUM)));
        }
        return loops;
    }

    private static void addLoop(List<Loop> loops, Loop loop) {
        if (loops.size() == ModelLimits.NESTING) {
            throw new Mistake(loop.at(), "more than " + ModelLimits.NESTING + " indices are nested here; use fewer");
        }
        loops.add(loop);
    }

    private Expression level(int level) {
        if (level == LEVELS.size()) {
            return signed();
        }
        if (level == COMPARISON && tokens.peek().is("not")) {
            return nested(() -> new Expression.Prefix(tokens.next(), level(COMPARISON)));
        }
        Expression first = level(level + 1);
        if (!LEVELS.get(level).contains(tokens.peek().text())) {
            return first;
        }
        List<Token> operators = new ArrayList<>();
        List<Expression> operands = new ArrayList<>(List.of(first));
        while (LEVELS.get(level).contains(tokens.peek().text())) {
            operators.add(tokens.next());
            operands.add(level(level + 1));
        }
        return new Expression.Chain(first.at(), operators, operands);
    }

    private Expression signed() {
        return nested(() -> {
            if (tokens.accept("+")) {
                return signed();
            }
            if (tokens.peek().is("-")) {
                return new Expression.Prefix(tokens.next(), signed());
            }
            Expression base = primary();
            return tokens.peek().is("^")
                    ? new Expression.Chain(base.at(), List.of(tokens.next()), List.of(base, signed()))
                    : base;
        });
    }

    private Expression nested(Supplier<Expression> parser) {
        if (++depth > ModelLimits.NESTING) {
            throw new Mistake(
                    tokens.peek(),
                    "this formula is nested more than " + ModelLimits.NESTING
                            + " deep; name its parts with definitions");
        }
        Expression parsed = parser.get();
        depth--;
        return parsed;
    }

    private Expression primary() {
        Token token = tokens.peek();
        if (token.kind() == Kind.NUMBER) {
            return new Expression.Literal(tokens.next());
        }
        if (tokens.accept("(")) {
            Expression inner = formula();
            tokens.close(token);
            return inner;
        }
        Token name = tokens.name("a number, a name or `(`");
        Reference reference = new Reference(name, name.text(), indices());
        return tokens.peek().is("(") ? call(reference) : named(reference);
    }

    private Expression named(Reference reference) {
        Token name = reference.at();
        if (tokens.accept("'")) {
            return derivative(reference);
        }
        if (isLeibniz(name.text())) {
            tokens.next();
            tokens.next();
            return derivative(new Reference(name, name.text().substring(1), reference.indices()));
        }
        return reference;
    }

    private boolean isLeibniz(String name) {
        return name.length() > 1
                && name.startsWith("d")
                && tokens.peek().is("/")
                && tokens.peek(1).is("dt")
                && !declared.test(name)
                && !declared.test("dt");
    }

    private Expression derivative(Reference state) {
        String name = state.name();
        if (tokens.peek().is("'")
                || (tokens.peek().is("(") && tokens.peek(tokens.pastBracket(0)).is("="))) {
            throw new Mistake(
                    tokens.peek(),
                    "only first derivatives are known, and they take no initial value; add a state, as in `" + name
                            + "' = v`, `v' = ...` and `v(0) = ...`");
        }
        derivatives.add(state);
        return new Expression.Derivative(state.at(), state);
    }

    private List<Expression> indices() {
        Token opening = tokens.peek();
        if (!tokens.accept("[")) {
            return List.of();
        }
        List<Expression> indices = new ArrayList<>();
        do {
            Expression index = level(SUM);
            indices.add(tokens.peek().is("..") ? rangeIndex(index) : index);
        } while (tokens.accept(","));
        tokens.close(opening);
        return indices;
    }

    private Expression rangeIndex(Expression from) {
        Token dots = tokens.next();
        List<Loop> found = ranges;
        if (found == null) {
            throw new Mistake(dots, "a range cannot stand in a formula; write an index, and `for i in 1..n` after it");
        }
        // No name holds a blank, so this variable hides none of the user's.
        Loop loop = new Loop(dots, "range " + found.size(), from, level(SUM));
        addLoop(found, loop);
        return new Reference(dots, loop.variable(), List.of());
    }

    private Expression call(Reference function) {
        Token opening = tokens.next();
        List<Expression> arguments = new ArrayList<>(List.of(formula()));
        if (function.at().is("sum") && tokens.peek().is("for")) {
            Expression sum = new Expression.Sum(function.at(), arguments.get(0), loops());
            tokens.close(opening);
            return sum;
        }
        Mistake decimalComma = null;
        while (tokens.peek().is(",")) {
            decimalComma = decimalComma == null && tokens.isDecimalComma(0) ? tokens.decimalComma(0) : decimalComma;
            tokens.next();
            arguments.add(formula());
        }
        // max(x, 0,5) would otherwise be read, silently, as the largest of three.
        if (decimalComma != null
                && !userFunctions.contains(function.name())
                && arguments.size() > usualArguments(function.name())) {
            throw decimalComma;
        }
        tokens.close(opening);
        return new Expression.Call(function, arguments);
    }

    private static int usualArguments(String function) {
        return switch (function) {
            case "if" -> 3;
            case "min", "max", "atan2", "mod", "delay" -> 2;
            default -> 1;
        };
    }
}
