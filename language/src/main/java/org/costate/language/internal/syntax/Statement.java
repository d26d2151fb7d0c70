package org.costate.language.internal.syntax;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.costate.language.internal.syntax.Expression.Loop;
import org.costate.language.internal.syntax.Expression.Range;
import org.costate.language.internal.syntax.Expression.Reference;
import org.jspecify.annotations.Nullable;

/**
 * One statement about one name or array. A line that lists several names gives one of these for each.
 *
 * @param target what is declared, observed or dosed; for a state equation, the state of its first derivative; for a
 *     statement that is about no name, its first word
 * @param left the left side of an equation, or what stands in round brackets in {@code x(0)}
 * @param formula what follows the equals sign, or an event's instant or condition, or a reaction's rate
 * @param loops those of {@code for}, then one for each range in the target's indices
 * @param clauses all else that it says, in the order written
 */
public record Statement(
        StatementKind kind,
        Reference target,
        @Nullable Expression left,
        @Nullable Expression formula,
        @Nullable Range range,
        List<Loop> loops,
        List<Clause> clauses) {
    /**
     * A named part of a statement: an option, an assignment, a species of a reaction, a point of a table.
     *
     * @param name such as {@code log}, {@code per experiment}, {@code penalty h1} or {@code +=}
     * @param arguments none for {@code auto}, two for {@code within [lo, hi]}
     * @param loops those that repeat this clause alone
     */
    public record Clause(Token at, String name, List<Expression> arguments, List<Loop> loops) {
        Clause(Token at, String name, Expression... arguments) {
            this(at, name, List.of(arguments), List.of());
        }

        public Expression argument(int position) {
            return arguments.get(position);
        }

        /** Returns the first argument, where the syntax makes it a name. */
        public Reference subject() {
            return (Reference) argument(0);
        }
    }

    /** Returns a statement that is about no name. */
    static Statement nameless(
            StatementKind kind, Token first, @Nullable Expression formula, List<Loop> loops, List<Clause> clauses) {
        return new Statement(kind, new Reference(first, first.text(), List.of()), null, formula, null, loops, clauses);
    }

    public Token at() {
        return target.at();
    }

    /** Returns the formula of a kind of statement that always has one. */
    public Expression requiredFormula() {
        return Objects.requireNonNull(formula);
    }

    public Optional<Clause> option(String name) {
        for (Clause clause : clauses) {
            if (clause.name().equals(name)) {
                return Optional.of(clause);
            }
        }
        return Optional.empty();
    }

    public boolean has(String option) {
        return option(option).isPresent();
    }

    /** Returns the clauses that have any of these names. */
    public List<Clause> clausesNamed(String... names) {
        return clauses.stream()
                .filter(clause -> List.of(names).contains(clause.name()))
                .toList();
    }

    Statement with(List<Loop> outerLoops, List<Clause> options) {
        return new Statement(
                kind,
                target,
                left,
                formula,
                range,
                Stream.concat(outerLoops.stream(), loops.stream()).toList(),
                Stream.concat(clauses.stream(), options.stream()).toList());
    }
}
