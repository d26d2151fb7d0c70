package org.costate.symbolic.internal.print;

import java.util.List;
import org.costate.tape.internal.graph.Operation;

/** How formulas are spelt. The printer decides their structure and their brackets. */
public interface Notation {
    /** The model language. */
    Notation PLAIN = new PlainNotation();

    Notation LATEX = new LatexNotation();

    /** Spells a user's name, such as {@code T_out}, {@code u[3]} or {@code x(0)}. */
    String name(String name);

    /** Spells a symbol of ours, with a subscript that is already spelt, or empty. */
    String indexed(String symbol, String subscript);

    String number(double value);

    String brackets(String inside);

    String product(List<String> factors);

    /** Spells a fraction, whose parts are already in brackets if {@link #stacks} is false. */
    String fraction(String numerator, String denominator);

    /** Tells whether fractions and exponents are set apart by their position, and need no brackets. */
    boolean stacks();

    String power(String base, String exponent);

    /** Spells a call of one of our own symbols, such as f(t, y). */
    String call(String symbol, List<String> arguments);

    String function(Operation function, List<String> arguments);

    String ceiling(String argument);

    /** Spells {@code <}, {@code <=}, {@code ==}, {@code !=}, {@code and}, {@code or} or {@code not}. */
    String operator(String operator);

    String derivative(String of, String withRespectTo);

    String transposed(String matrix);

    String integral(String from, String to, String integrand);
}
