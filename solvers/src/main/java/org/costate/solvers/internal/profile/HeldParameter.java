package org.costate.solvers.internal.profile;

import java.util.function.Function;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.solvers.internal.search.Coordinates;

/** A parameter as the subject of a profile. Distances are on a log scale where that suits it. */
public final class HeldParameter implements Subject {

    /** An end that lies beyond a million times the value is called open, as the manual says. */
    private static final double FARTHEST_REACHES = 1e6;

    /** A value that has faded out on a log scale says nothing of the size at which it would matter. */
    private static final double FARTHEST_FROM_ZERO = 1e40;

    private final Formulation problem;
    private final Coordinates space;
    private final Estimate estimate;
    private final int index;
    private final double centre;

    /** Creates the subject, for a problem that starts at its optimum. */
    public HeldParameter(Formulation problem, Estimate estimate) {
        this.problem = problem;
        this.estimate = estimate;
        space = new Coordinates(problem.unknowns());
        index = problem.indexOf(estimate.name());
        centre = space.start()[index];
    }

    @Override
    public Estimate estimate() {
        return estimate;
    }

    @Override
    public double halfWidth() {
        double reach = space.reach(index, centre);
        double linear = 2 * estimate.standardError() / (space.isLogarithmic(index) ? estimate.value() : 1);
        return linear > 0 ? Math.min(linear, reach) : 0.1 * (centre == 0 ? reach : Math.abs(centre));
    }

    @Override
    public double farthest(int side) {
        double toBound = side < 0 ? centre - space.lower(index) : space.upper(index) - centre;
        if (Double.isFinite(toBound)) {
            return toBound;
        }
        double error = estimate.standardError() > 0 ? estimate.standardError() : 0;
        return space.isLogarithmic(index)
                ? Math.log(estimate.atBound() ? FARTHEST_FROM_ZERO : FARTHEST_REACHES)
                : FARTHEST_REACHES * space.reach(index, centre) + Math.min(10 * error, 1e12);
    }

    @Override
    public Sample sample(double distance, double[] start, Function<Problem, Fit> solver) {
        double[] point = start.clone();
        point[index] = space.value(index, centre + distance);
        Fit fit = solver.apply(problem.startingAt(point).withFixed(estimate.name()));
        double[] others = fit.problem().start();
        System.arraycopy(others, 0, point, 0, index);
        System.arraycopy(others, index, point, index + 1, others.length - index);
        return new Sample(distance, point[index], fit.cost(), point, fit.converged());
    }
}
