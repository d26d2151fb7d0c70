package org.costate.language.internal.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.language.internal.syntax.Expression.Loop;
import org.costate.language.internal.syntax.Expression.Reference;
import org.costate.language.internal.syntax.Statement.Clause;

/**
 * Reads the statements that set values from outside the equations: events, doses and a steady start. An assignment
 * is a clause named {@code =}, {@code +=} or {@code -=}, whose arguments are its two sides.
 */
final class EventSyntax {
    private EventSyntax() {}

    /** {@code at - x' = 0: noise s} is an equation in the user's own {@code at}: it has its equals sign first. */
    static boolean begins(Tokens tokens) {
        Token.Kind second = tokens.peek(1).kind();
        return (tokens.peek().is("at") || tokens.peek().is("when"))
                && (second == Token.Kind.NAME
                        || second == Token.Kind.NUMBER
                        || tokens.firstOf(":", "=").is(":"));
    }

    static List<Statement> event(StatementParser parser, StatementKind kind) {
        Tokens tokens = parser.tokens;
        int begin = tokens.position();
        Token word = tokens.next();
        Expression trigger = parser.expressions.formula();
        List<Clause> clauses = word.is("at") ? repetition(parser) : conditionOptions(parser, kind);
        Set<String> inTrigger = tokens.wordsSince(begin + 1);
        List<Loop> loops = new ArrayList<>(parser.expressions.loops());
        if (!tokens.accept(":")) {
            throw tokens.peek().is("=")
                    ? new Mistake(
                            tokens.peek(), "compare with `==`, `<` or `>`, and put a colon before the assignments")
                    : tokens.unexpected("a colon and the assignments");
        }
        clauses.addAll(assignments(parser, inTrigger, loops));
        return List.of(Statement.nameless(kind, word, trigger, loops, clauses));
    }

    private static List<Clause> repetition(StatementParser parser) {
        List<Clause> clauses = new ArrayList<>();
        for (String word : List.of("every", "until")) {
            if (parser.tokens.peek().is(word)) {
                clauses.add(new Clause(parser.tokens.next(), word, parser.expressions.formula()));
            }
        }
        if (clauses.size() == 1 && clauses.get(0).name().equals("until")) {
            throw new Mistake(
                    clauses.get(0).at(), "`until` ends a repeated event; write `at 0 every 12 until 36: ...`");
        }
        return clauses;
    }

    private static List<Clause> conditionOptions(StatementParser parser, StatementKind kind) {
        parser.tokens.refuseDecimalComma();
        List<Clause> options = new ArrayList<>();
        while (parser.tokens.peek().is("after") || parser.tokens.accept(",")) {
            parser.addOption(List.of(kind), options);
        }
        return options;
    }

    /**
     * Reads assignments and the {@code for} after them. That repeats the whole statement if the trigger uses one of its
     * indices. Otherwise it repeats the assignments that use one, so that they stay simultaneous.
     */
    private static List<Clause> assignments(StatementParser parser, Set<String> inTrigger, List<Loop> statementLoops) {
        List<Clause> assignments = new ArrayList<>();
        List<Set<String>> words = new ArrayList<>();
        do {
            int begin = parser.tokens.position();
            assignments.add(assignment(parser));
            words.add(parser.tokens.wordsSince(begin));
            parser.tokens.refuseDecimalComma();
        } while (parser.tokens.accept(","));
        List<Loop> loops = parser.expressions.loops();
        List<String> indices = loops.stream().map(Loop::variable).toList();
        if (!Collections.disjoint(indices, inTrigger)) {
            statementLoops.addAll(loops);
            return assignments;
        }
        return IntStream.range(0, assignments.size())
                .mapToObj(i -> Collections.disjoint(indices, words.get(i))
                        ? assignments.get(i)
                        : repeated(assignments.get(i), loops))
                .toList();
    }

    private static Clause repeated(Clause clause, List<Loop> loops) {
        return new Clause(
                clause.at(),
                clause.name(),
                clause.arguments(),
                Stream.concat(loops.stream(), clause.loops().stream()).toList());
    }

    private static Clause assignment(StatementParser parser) {
        Tokens tokens = parser.tokens;
        List<Loop> ranges = new ArrayList<>();
        Reference target = parser.expressions.target(ranges);
        String operator = tokens.accept("+") ? "+=" : tokens.accept("-") ? "-=" : "=";
        if (!tokens.accept("=")) {
            throw new Mistake(
                    tokens.peek(), "an assignment is written `" + target.name() + " = ...`, or with `+=` or `-=`");
        }
        return new Clause(target.at(), operator, List.of(target, parser.expressions.formula()), ranges);
    }

    /** The target is the column, and a clause {@code into} holds the state. */
    static List<Statement> dose(StatementParser parser, StatementKind kind) {
        parser.tokens.next();
        Reference column = parser.expressions.reference();
        Token into = parser.tokens.peek();
        if (!parser.tokens.accept("into")) {
            throw new Mistake(
                    into, "a dose names its column and its state; write `dose " + column.name() + " into STATE`");
        }
        Clause state = new Clause(into, "into", parser.expressions.reference());
        return List.of(new Statement(kind, column, null, null, null, List.of(), List.of(state)));
    }

    static List<Statement> steadyStart(StatementParser parser, StatementKind kind) {
        Token word = parser.tokens.next();
        parser.tokens.next();
        Expression condition = parser.tokens.accept("if") ? parser.expressions.formula() : null;
        if (!parser.tokens.accept("with") && parser.tokens.peek().kind() != Token.Kind.END) {
            throw new Mistake(parser.tokens.peek(), "write `start steady`, or `start steady with NAME = VALUE`");
        }
        List<Clause> changes =
                parser.tokens.peek(-1).is("with") ? assignments(parser, Set.of(), new ArrayList<>()) : List.of();
        return List.of(Statement.nameless(kind, word, condition, List.of(), changes));
    }
}
