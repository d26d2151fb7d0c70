package org.costate.exchange.internal.math;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.core.internal.text.Numbers;
import org.jspecify.annotations.Nullable;

/** A formula as a tree, in the operators of the model language. A number may stand for a condition, and the reverse. */
public final class MathTerm {
    /** Limits that bound the recursion over a term, and the growth of one whose parts are repeated. */
    private static final int DEEPEST = 600;

    private static final int LARGEST = 200_000;

    public static final MathTerm ZERO = number(0);
    public static final MathTerm ONE = number(1);
    public static final MathTerm TIME = new MathTerm(Kind.LITERAL, "t", List.of());
    public static final MathTerm PI = new MathTerm(Kind.LITERAL, "pi", List.of());

    private final Kind kind;
    private final String text;
    private final List<MathTerm> operands;
    private final int depth;
    private final int size;

    /** What the text of a term is. */
    public enum Kind {
        /** A number without a sign, {@code inf}, {@code pi} or {@code t}. */
        LITERAL,
        /** The id of something that has a value. */
        NAME,
        /** One of {@code + - * / ^ < <= > >= == != and or} with two operands or more; {@code -} or {@code not} with one. */
        OPERATOR,
        /** A function of the model language, or {@code rateOf}. */
        BUILT_IN,
        /** The id of a function that the model defines. */
        CALL
    }

    private MathTerm(Kind kind, String text, List<MathTerm> operands) {
        this.kind = kind;
        this.text = text;
        this.operands = List.copyOf(operands);
        depth = 1 + operands.stream().mapToInt(operand -> operand.depth).max().orElse(0);
        long count = 1 + operands.stream().mapToLong(operand -> operand.size).sum();
        if (depth > DEEPEST || count > LARGEST) {
            throw new UnplacedException("this formula is too large: the limits are " + LARGEST + " terms, and "
                    + DEEPEST + " inside one another; give its parts names of their own");
        }
        size = (int) count;
    }

    /** Returns any number, also one that is negative or not finite. */
    public static MathTerm number(double value) {
        if (Double.isNaN(value)) {
            return number(0).over(number(0));
        }
        return value < 0 ? number(-value).negated() : new MathTerm(Kind.LITERAL, Numbers.exact(value), List.of());
    }

    public static MathTerm name(String id) {
        return new MathTerm(Kind.NAME, id, List.of());
    }

    public static MathTerm operator(String symbol, MathTerm... operands) {
        return operator(symbol, List.of(operands));
    }

    public static MathTerm operator(String symbol, List<MathTerm> operands) {
        return new MathTerm(Kind.OPERATOR, symbol, operands);
    }

    public static MathTerm builtIn(String function, MathTerm... operands) {
        return new MathTerm(Kind.BUILT_IN, function, List.of(operands));
    }

    public static MathTerm call(String id, List<MathTerm> operands) {
        return new MathTerm(Kind.CALL, id, operands);
    }

    public static MathTerm sum(List<MathTerm> terms) {
        return terms.isEmpty() ? ZERO : terms.size() == 1 ? terms.get(0) : operator("+", terms);
    }

    /** Leaves out the factors that are 1. */
    public static MathTerm product(List<MathTerm> factors) {
        List<MathTerm> kept =
                factors.stream().filter(factor -> !factor.equals(ONE)).toList();
        return kept.isEmpty() ? ONE : kept.size() == 1 ? kept.get(0) : operator("*", kept);
    }

    public MathTerm minus(MathTerm other) {
        return operator("-", this, other);
    }

    public MathTerm times(MathTerm other) {
        return product(List.of(this, other));
    }

    public MathTerm over(MathTerm other) {
        return other.equals(ONE) ? this : operator("/", this, other);
    }

    public MathTerm negated() {
        return operator("-", this);
    }

    public Kind kind() {
        return kind;
    }

    public String text() {
        return text;
    }

    public List<MathTerm> operands() {
        return operands;
    }

    public boolean is(Kind wanted, String spelling) {
        return kind == wanted && text.equals(spelling);
    }

    /** Returns this term with each of its own operands changed. */
    public MathTerm mapOperands(UnaryOperator<MathTerm> change) {
        if (operands.isEmpty()) {
            return this;
        }
        // A stream would take many frames of the stack for each level of the term.
        List<MathTerm> changed = new ArrayList<>();
        for (MathTerm operand : operands) {
            changed.add(change.apply(operand));
        }
        return new MathTerm(kind, text, changed);
    }

    /** Returns this term with formulas in place of some names. */
    public MathTerm substitute(Map<String, MathTerm> formulas) {
        return kind == Kind.NAME
                ? formulas.getOrDefault(text, this)
                : mapOperands(operand -> operand.substitute(formulas));
    }

    /** Returns this term and all that are inside it. */
    public Stream<MathTerm> parts() {
        List<MathTerm> parts = new ArrayList<>(List.of(this));
        for (int i = 0; i < parts.size(); i++) {
            parts.addAll(parts.get(i).operands);
        }
        return parts.stream();
    }

    /** Returns the ids of the values that this term reads. */
    public Set<String> names() {
        return parts().filter(part -> part.kind == Kind.NAME)
                .map(MathTerm::text)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof MathTerm term
                && size == term.size
                && is(term.kind, term.text)
                && operands.equals(term.operands);
    }

    @Override
    public int hashCode() {
        return Objects.hash(kind, text, size);
    }

    @Override
    public String toString() {
        return new TermPrinter(UnaryOperator.identity()).number(this);
    }
}
