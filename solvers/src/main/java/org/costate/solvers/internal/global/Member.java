package org.costate.solvers.internal.global;

import java.util.Comparator;

/** A position and its cost, which is infinite where the model fails. */
public record Member(double[] position, double cost) {
    static final Comparator<Member> BY_COST = Comparator.comparingDouble(Member::cost);
}
