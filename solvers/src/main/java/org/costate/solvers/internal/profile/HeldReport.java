package org.costate.solvers.internal.profile;

import java.util.function.Function;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Objective;
import org.costate.estimation.internal.objective.Pin;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;

/**
 * A report as the subject of a profile. A stiff spring pulls it towards a target. Wherever it comes to rest, the cost
 * without the spring is the lowest for that value, so the point lies exactly on the profile.
 */
public final class HeldReport implements Subject {
    /** How much stiffer than the data the spring is. */
    private static final double STIFFNESS = 30;

    /** An end that lies beyond so many classical half-widths is called open. */
    private static final double FARTHEST_WIDTHS = 1e4;

    private final Formulation problem;
    private final Estimate estimate;
    private final int index;
    private final double stiffness;

    /** Creates the subject, for a report that has a standard error and a cost that may rise by so much. */
    public HeldReport(Formulation problem, Estimate estimate, int index, double rise) {
        this.problem = problem;
        this.estimate = estimate;
        this.index = index;
        stiffness = STIFFNESS * Math.sqrt(2 * rise) / (estimate.upper95() - estimate.value());
    }

    @Override
    public Estimate estimate() {
        return estimate;
    }

    @Override
    public double halfWidth() {
        return estimate.upper95() - estimate.value();
    }

    @Override
    public double farthest(int side) {
        return FARTHEST_WIDTHS * halfWidth();
    }

    @Override
    public Sample sample(double distance, double[] start, Function<Problem, Fit> solver) {
        Pin pin = new Pin(index, estimate.value() + distance, stiffness);
        Fit fit = solver.apply(problem.startingAt(start).withPin(pin));
        double[] point = fit.problem().start();
        double value =
                problem.source().reports(problem.expand(point)).get(index).value();
        return new Sample(distance, value, new Objective(problem).evaluate(point), point, fit.converged());
    }
}
