package org.costate.language.internal.syntax;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;

/**
 * The grammar: each kind of statement, with its options, how it is recognized and how it is read. The first kind that
 * recognizes a statement reads it. Keywords are not reserved, so a new one must be recognized only in texts that were
 * mistakes without it; a keyword followed by a name always was.
 */
public enum StatementKind {
    TIME_UNIT("the time unit", "", words("time", "in"), DeclarationSyntax::timeUnit),
    REACTION("a reaction", "", ReactionSyntax::begins, ReactionSyntax::read),
    PARAMETER("a parameter", "log, per experiment, prior", keyword("parameter"), DeclarationSyntax::list),
    CONSTANT("a constant", "per experiment", keyword("constant"), DeclarationSyntax::list),
    INPUT("an input", "linear, hold, pchip, within", keyword("input"), DeclarationSyntax::list),
    ALGEBRAIC("an algebraic unknown", "", keyword("algebraic"), DeclarationSyntax::list),
    FUNCTION("a function", "", keyword("function"), FunctionSyntax::function),
    TABLE("a table", "linear, hold, pchip", keyword("table"), FunctionSyntax::table),
    INITIAL_VALUE(
            "an initial value",
            "sd _, log, per experiment, prior",
            EquationSyntax::beginsInitialValue,
            EquationSyntax::initialValue),
    /** A {@link #PARAMETER} written {@code a(t)}. */
    UNKNOWN_FUNCTION(
            "an unknown function", "knots _, penalty, log, per experiment", tokens -> false, DeclarationSyntax::list),
    /** This and the next two are what no other kind recognizes. Their reader tells them apart. */
    EQUATION("a state equation", "noise _", tokens -> false, EquationSyntax::equality),
    ALGEBRAIC_EQUATION("an algebraic equation", "", tokens -> false, EquationSyntax::equality),
    DEFINITION("a definition", "", tokens -> false, EquationSyntax::equality),
    EVENT(
            "an event",
            "after _, priority _, initially, cancellable, early values",
            EventSyntax::begins,
            EventSyntax::event),
    DOSE("a dose", "lag _, fraction _, duration _, compartment _", keyword("dose"), EventSyntax::dose),
    STEADY_START("a steady start", "", words("start", "steady"), EventSyntax::steadyStart),
    OBSERVATION(
            "an observation",
            "sd _, relative, log, within, laplace, student _, scale _, poisson, negbinomial _",
            keyword("observe"),
            DeclarationSyntax::list),
    REPORT("a report", "", keyword("report"), DeclarationSyntax::list);

    /** Follows the name of an option that takes a formula. */
    private static final String TAKES_FORMULA = " _";

    private final String description;
    private final String options;

    @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
    private final Predicate<Tokens> recognizer;

    @SuppressWarnings("ImmutableEnumChecker")
    private final BiFunction<StatementParser, StatementKind, List<Statement>> reader;

    StatementKind(
            String description,
            String options,
            Predicate<Tokens> recognizer,
            BiFunction<StatementParser, StatementKind, List<Statement>> reader) {
        this.description = description;
        this.options = options;
        this.recognizer = recognizer;
        this.reader = reader;
    }

    private static Predicate<Tokens> keyword(String word) {
        return tokens -> tokens.peek().is(word) && tokens.peek(1).kind() == Token.Kind.NAME;
    }

    private static Predicate<Tokens> words(String first, String second) {
        return tokens -> tokens.peek().is(first) && tokens.peek(1).is(second);
    }

    /** Returns the kind that reads a statement. */
    static StatementKind of(Tokens tokens) {
        return Arrays.stream(values())
                .filter(kind -> kind.recognizer.test(tokens))
                .findFirst()
                .orElse(EQUATION);
    }

    List<Statement> read(StatementParser parser) {
        return reader.apply(parser, this);
    }

    public String description() {
        return description;
    }

    /** Tells whether such a statement gives its target's name a meaning in formulas. */
    public boolean declares() {
        return switch (this) {
            case PARAMETER,
                    CONSTANT,
                    INPUT,
                    ALGEBRAIC,
                    FUNCTION,
                    TABLE,
                    INITIAL_VALUE,
                    UNKNOWN_FUNCTION,
                    DEFINITION,
                    REPORT -> true;
            case TIME_UNIT, REACTION, EQUATION, ALGEBRAIC_EQUATION, EVENT, DOSE, STEADY_START, OBSERVATION -> false;
        };
    }

    List<String> options() {
        return options.isEmpty()
                ? List.of()
                : List.of(options.replace(TAKES_FORMULA, "").split(", "));
    }

    boolean takesFormula(String option) {
        return List.of(options.split(", ")).contains(option + TAKES_FORMULA);
    }
}
