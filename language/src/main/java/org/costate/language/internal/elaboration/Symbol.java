package org.costate.language.internal.elaboration;

import java.util.StringJoiner;
import org.costate.language.internal.syntax.Statement;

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

    Statement.Kind kind() {
        return statement.kind();
    }

    String base() {
        return statement.target().name();
    }

    int line() {
        return statement.at().line();
    }

    void bind(int newNode, Use use) {
        node = newNode;
        uses = use.bit();
    }
}
