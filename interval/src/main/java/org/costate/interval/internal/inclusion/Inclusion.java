package org.costate.interval.internal.inclusion;

import org.costate.interval.Interval;
import org.costate.tape.internal.graph.TapeCompiler;
import org.jspecify.annotations.Nullable;

/** The natural and the centred inclusion function of a formula in parameters and signals, for one thread. */
public final class Inclusion {
    private final IntervalFormula formula;
    private final TapeCompiler compiler;
    private final int result;
    private final Valuation overBox;
    private final Valuation atCentre;
    private IntervalFormula.@Nullable Gradient gradient;
    private @Nullable Valuation slopes;

    public Inclusion(IntervalFormula formula, TapeCompiler compiler) {
        this.formula = formula;
        this.compiler = compiler;
        this.result = formula.tape().result(0);
        this.overBox = formula.program().valuation();
        this.atCentre = formula.program().valuation();
    }

    /** Bounds the formula as typed, where it is defined. */
    public Interval natural(Interval[] parameters, Interval[] signals) {
        overBox.evaluate(parameters, signals, Valuation.NONE);
        return overBox.value(result);
    }

    /** Tells whether the formula is defined on all of the box last given to {@link #natural}. */
    public boolean isDefined() {
        return overBox.grade(result) > Grade.PARTIAL;
    }

    /**
     * Narrows the result of {@link #natural} on the same box by f(m) + f'(box)·(box - m). That needs a smooth formula,
     * since derivatives know nothing of jumps.
     */
    public Interval centred(Interval[] parameters, Interval[] signals) {
        Interval natural = overBox.value(result);
        if (!formula.repeatsAParameter() || overBox.grade(result) < Grade.SMOOTH) {
            return natural;
        }
        if (gradient == null || slopes == null) {
            gradient = formula.gradient(compiler, parameters.length);
            slopes = gradient.program().valuation();
        }
        slopes.evaluate(parameters, signals, Valuation.NONE);
        Interval[] centre = parameters.clone();
        Interval change = Interval.of(0);
        for (int entry = 0; entry < gradient.nodes().length; entry++) {
            int column = gradient.columns()[entry];
            int node = gradient.nodes()[entry];
            if (slopes.grade(node) == Grade.PARTIAL || !parameters[column].isBounded()) {
                return natural;
            }
            centre[column] = Interval.of(parameters[column].midpoint());
            change = change.add(slopes.value(node).multiply(parameters[column].subtract(centre[column])));
        }
        atCentre.evaluate(centre, signals, Valuation.NONE);
        return natural.intersect(atCentre.value(result).add(change));
    }
}
