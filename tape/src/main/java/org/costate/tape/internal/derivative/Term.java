package org.costate.tape.internal.derivative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.costate.tape.internal.graph.Operation;

/**
 * A derivative of one operation, as a small formula in its operands. This is how Symja's rules are kept, so that using
 * them needs no Symja.
 *
 * @param head one of the constants here, or an {@link Operation}'s name
 * @param number an operand's position, an integer's value, or the whole exponent of a power of the one argument
 */
record Term(String head, int number, List<Term> arguments) {
    static final String OPERAND = "$";
    static final String INTEGER = "#";
    static final String PI = "PI";
    static final String SUM = "SUM";
    static final String PRODUCT = "PRODUCT";

    static Term leaf(String head, int number) {
        return new Term(head, number, List.of());
    }

    static Term of(String head, List<Term> arguments) {
        return new Term(head, 0, arguments);
    }

    static Term of(Operation operation, Term... arguments) {
        return of(operation.name(), List.of(arguments));
    }

    /** Returns this term to a whole power. */
    Term power(int exponent) {
        return is(Operation.POWER.name())
                ? arguments.get(0).power(number * exponent)
                : new Term(Operation.POWER.name(), exponent, List.of(this));
    }

    boolean is(String expected) {
        return head.equals(expected);
    }

    /** Tells whether an operand occurs in this term. */
    boolean reads(int position) {
        for (Term argument : arguments) {
            if (argument.reads(position)) {
                return true;
            }
        }
        return is(OPERAND) && number == position;
    }

    /** Returns the factors of a product, however it is nested, or else this term alone. */
    List<Term> factors() {
        return is(PRODUCT)
                ? arguments.stream()
                        .flatMap(factor -> factor.factors().stream())
                        .toList()
                : List.of(this);
    }

    /** Reads what {@link #toString} wrote. */
    static Term parse(String text) {
        return parse(Arrays.asList(text.split(" ", -1)).iterator());
    }

    private static Term parse(Iterator<String> words) {
        String head = words.next();
        int number = Integer.parseInt(words.next());
        List<Term> arguments = new ArrayList<>();
        for (int left = Integer.parseInt(words.next()); left > 0; left--) {
            arguments.add(parse(words));
        }
        return new Term(head, number, arguments);
    }

    /** Writes the term in prefix order: each head, its number, and how many arguments follow. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(head + " " + number + " " + arguments.size());
        arguments.forEach(argument -> text.append(' ').append(argument));
        return text.toString();
    }
}
