package org.costate.solvers.internal.density;

import java.util.Arrays;
import java.util.BitSet;
import org.costate.core.Parameter;
import org.costate.estimation.internal.objective.Formulation;

/** Maps between a point of the unknowns and its position in unbounded coordinates. Immutable. */
public final class Transforms {
    private final Transform[] each;

    public Transforms(Formulation problem) {
        BitSet spreads = Spreads.in(problem.source());
        each = new Transform[problem.unknowns().size()];
        Arrays.setAll(each, j -> {
            Parameter unknown = problem.unknowns().get(j);
            return new Transform(spreads.get(problem.freePositions()[j]) ? positive(unknown) : unknown);
        });
    }

    private static Parameter positive(Parameter unknown) {
        return unknown.lower() < 0 && unknown.upper() > 0
                ? Parameter.of(unknown.name(), Math.min(Math.abs(unknown.start()), unknown.upper()), 0, unknown.upper())
                : unknown;
    }

    Transform of(int unknown) {
        return each[unknown];
    }

    public double[] point(double[] position) {
        double[] point = new double[each.length];
        Arrays.setAll(point, j -> each[j].at(position[j]).value());
        return point;
    }

    /** A spread that a fit has left negative stands for its size. */
    double[] position(double[] point) {
        double[] position = new double[each.length];
        Arrays.setAll(
                position, j -> each[j].inverse(point[j] < each[j].parameter().lower() ? -point[j] : point[j]));
        return position;
    }
}
