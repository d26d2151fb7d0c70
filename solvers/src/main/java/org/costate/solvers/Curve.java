package org.costate.solvers;

import org.costate.core.InputException;

/** Values at ascending abscissae, such as a measured or a computed force against displacement. */
public final class Curve {
    private final String name;
    private final double[] abscissae;
    private final double[] values;

    /**
     * Creates a curve from copies of the arrays.
     *
     * @throws InputException if they are empty or of different lengths, or the abscissae descend
     */
    public Curve(String name, double[] abscissae, double[] values) {
        if (abscissae.length != values.length || values.length == 0) {
            throw new InputException("the curve " + name + " has " + abscissae.length + " abscissae and "
                    + values.length + " values; give one value for each, and at least one");
        }
        for (int i = 0; i < abscissae.length; i++) {
            if (!Double.isFinite(abscissae[i]) || (i > 0 && abscissae[i] < abscissae[i - 1])) {
                throw new InputException("abscissa " + (i + 1) + " of the curve " + name + " is " + abscissae[i]
                        + "; give finite ones in ascending order");
            }
        }
        this.name = name;
        this.abscissae = abscissae.clone();
        this.values = values.clone();
    }

    /** Returns the name, by which a computed curve is matched with a measured one. */
    public String name() {
        return name;
    }

    /** Returns a copy of the abscissae. */
    public double[] abscissae() {
        return abscissae.clone();
    }

    /** Returns a copy of the values. */
    public double[] values() {
        return values.clone();
    }
}
