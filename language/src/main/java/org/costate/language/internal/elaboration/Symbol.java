package org.costate.language.internal.elaboration;

import java.util.Arrays;
import java.util.Comparator;
import java.util.StringJoiner;
import java.util.function.Function;
import org.costate.language.internal.syntax.Statement;
import org.costate.language.internal.syntax.StatementKind;
import org.costate.language.internal.syntax.Token;

/** One named thing: a scalar, or one element of an array. It gets its node when it is first needed. */
final class Symbol {
    final String name;
    final int[] indices;
    final Statement statement;
    final Scope scope;

    int node = -1;
    /** The {@link Use#bit bits} of what the node depends on. */
    int uses;

    boolean failed;
    /** Whether {@code start steady} gives this constant another value. */
    boolean changedAtRest;
    /** Whether this constant was given a value in place of the text's. */
    boolean isSet;

    Symbol(String name, int[] indices, Statement statement, Scope scope) {
        this.name = name;
        this.indices = indices;
        this.statement = statement;
        this.scope = scope;
    }

    /** Returns the name of an element, such as {@code A[1,2]}. */
    static String nameOf(String base, int[] indices) {
        if (indices.length == 0) {
            return base;
        }
        StringJoiner name = new StringJoiner(",", base + "[", "]");
        for (int index : indices) {
            name.add(Integer.toString(index));
        }
        return name.toString();
    }

    StatementKind kind() {
        return statement.kind();
    }

    String base() {
        return statement.target().name();
    }

    int line() {
        return statement.at().line();
    }

    boolean isPerExperiment() {
        return statement.has("per experiment");
    }

    /** Tells whether this constant has more than one value, so that no formula can hold it as a number. */
    boolean isCondition() {
        return changedAtRest || isPerExperiment();
    }

    boolean isCallable() {
        return kind() == StatementKind.FUNCTION || kind() == StatementKind.TABLE;
    }

    /** Says what this is and where, for a message. */
    String describe() {
        return "`" + name + "` is " + (kind() == StatementKind.INITIAL_VALUE ? "a state" : kind().description())
                + " (line " + line() + ")";
    }

    /** Orders symbols by a place in the text, and the elements of an array by their indices. */
    static Comparator<Symbol> byPlace(Function<Symbol, Token> place) {
        return Comparator.comparing(place, Comparator.comparingInt(Token::line).thenComparingInt(Token::column))
                .thenComparing((a, b) -> Arrays.compare(a.indices, b.indices));
    }

    void bind(int newNode, Use use) {
        node = newNode;
        uses = use.bit();
    }
}
