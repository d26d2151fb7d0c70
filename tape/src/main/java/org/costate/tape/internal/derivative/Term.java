package org.costate.tape.internal.derivative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.costate.tape.internal.graph.Operation;

/**
 * A small formula over numbered placeholders: the shape of a piece of a model, or one of its derivatives. This is all
 * that Symja sees and all that is cached, so neither ever holds a name or a number of the user's.
 *
 * @param head {@link #PLACEHOLDER}, {@link #INTEGER}, {@link #SUM}, {@link #PRODUCT}, or an {@link Operation}'s name
 * @param number the placeholder's position or the integer's value
 */
record Term(String head, int number, List<Term> arguments) {
    static final String PLACEHOLDER = "$";
    static final String INTEGER = "#";
    static final String SUM = "SUM";
    static final String PRODUCT = "PRODUCT";

    static Term placeholder(int position) {
        return new Term(PLACEHOLDER, position, List.of());
    }

    static Term integer(int value) {
        return new Term(INTEGER, value, List.of());
    }

    static Term of(String head, List<Term> arguments) {
        return new Term(head, 0, arguments);
    }

    static Term of(Operation operation, Term... arguments) {
        return of(operation.name(), List.of(arguments));
    }

    boolean is(String expected) {
        return head.equals(expected);
    }

    /** Reads what {@link #toString} wrote. */
    static Term parse(String text) {
        return parse(Arrays.asList(text.split(" ", -1)).iterator());
    }

    private static Term parse(Iterator<String> words) {
        String head = words.next();
        int number = Integer.parseInt(words.next());
        if (head.equals(PLACEHOLDER) || head.equals(INTEGER)) {
            return new Term(head, number, List.of());
        }
        List<Term> arguments = new ArrayList<>();
        for (int i = 0; i < number; i++) {
            arguments.add(parse(words));
        }
        return of(head, arguments);
    }

    /** Writes the term in prefix order: each head, then its number or how many arguments follow. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        write(text);
        return text.substring(1);
    }

    private void write(StringBuilder text) {
        text.append(' ').append(head).append(' ').append(arguments.isEmpty() ? number : arguments.size());
        for (Term argument : arguments) {
            argument.write(text);
        }
    }
}
