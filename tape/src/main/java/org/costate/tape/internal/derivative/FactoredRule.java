package org.costate.tape.internal.derivative;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.costate.tape.internal.graph.Operation;

/**
 * Symja's derivative of an operation in one operand, sorted into the form c·n/(d·e·…).
 *
 * @param constants the factors that read no operand
 * @param divisors each as often as it divides
 * @param divides whether the first divisor reads the operand
 */
record FactoredRule(List<Term> constants, List<Term> numerators, List<Term> divisors, boolean divides) {
    static FactoredRule of(Term derivative, int position) {
        List<Term> constants = new ArrayList<>();
        List<Term> numerators = new ArrayList<>();
        List<Term> divisors = new ArrayList<>();
        for (Term factor : derivative.factors()) {
            if (!factor.reads(0) && !factor.reads(1)) {
                constants.add(factor);
            } else if (factor.is(Operation.POWER.name()) && factor.number() < 0) {
                divisors.addAll(
                        Collections.nCopies(-factor.number(), factor.arguments().get(0)));
            } else {
                numerators.add(factor);
            }
        }
        return new FactoredRule(
                constants,
                numerators,
                divisors,
                !divisors.isEmpty() && divisors.get(0).reads(position));
    }

    /** Tells whether this is the rule of a denominator, -a/b². */
    boolean isRelative() {
        return divisors.size() == 2 && divisors.get(0).is(Term.OPERAND);
    }
}
