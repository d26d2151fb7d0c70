package org.costate.solvers.internal.profile;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.costate.core.ModelFailureException;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.costate.solvers.internal.search.SolverRun;
import org.costate.solvers.internal.search.StoppedException;

/**
 * One side of a profile. It walks out in steps, each fit starting from the one before so as to stay in the same valley,
 * and then closes in on the crossing. It steers by the root of the cost's rise, which is linear for a linear model.
 */
public final class Walk {

    /** Guards. Steps on a flat profile triple, so these reach any bound, and every third refinement halves. */
    private static final int MOST_STEPS = 80;

    private static final int MOST_REFINEMENTS = 40;

    /** Four steps pass the crossing of a linear model, and leave enough points to draw the curve. */
    private static final double HEIGHT_STEP = 0.27;

    /** Of the height at an end, and so about of its distance: more digits than an interval is printed with. */
    private static final double TOLERANCE = 1e-5;

    private final Subject subject;
    private final int side;
    private final Sample optimum;
    private final double rise;
    private final SolverRun run;
    private final Formulation problem;
    private final List<Sample> samples = new CopyOnWriteArrayList<>();
    private volatile Sample lowest;
    private volatile double end = Double.NaN;
    private volatile boolean sure = true;

    public Walk(Subject subject, int side, Fit fit, double rise, SolverRun run) {
        this.subject = subject;
        this.side = side;
        this.rise = rise;
        this.run = run;
        optimum = new Sample(
                0, subject.estimate().value(), fit.cost(), fit.problem().start(), true);
        lowest = optimum;
        problem = Formulation.behind(fit.problem());
    }

    /** Returns the point of lowest cost that the walk has come across. */
    public Sample lowest() {
        return lowest;
    }

    /** Returns the points visited at which the model works. */
    public List<Sample> samples() {
        return samples;
    }

    /** Returns the end of the interval: infinite if it is open, and NaN if the run was stopped. */
    public double end() {
        return end;
    }

    /** Tells whether the end is a true crossing, and not a fit that failed. */
    public boolean isSure() {
        return sure;
    }

    public void walk() {
        try {
            end = search();
            lookForAnotherWell();
        } catch (StoppedException stopped) {
            end = Double.NaN;
        }
    }

    /** Long steps can pass over a deeper well, into which a free descent from the far end then falls. */
    private void lookForAnotherWell() {
        if (samples.isEmpty()) {
            return;
        }
        try {
            Fit free = solve(problem.startingAt(samples.get(samples.size() - 1).point()));
            consider(new Sample(
                    Double.NaN, Double.NaN, free.cost(), free.problem().start(), free.converged()));
        } catch (ModelFailureException failure) {
            sure = false;
        }
    }

    private void consider(Sample sample) {
        lowest = sample.cost() < lowest.cost() ? sample : lowest;
    }

    private double search() {
        Sample inside = optimum;
        double farthest = subject.farthest(side);
        double step = HEIGHT_STEP * subject.halfWidth();
        for (int count = 0; count < MOST_STEPS && Math.abs(inside.distance()) < farthest; count++) {
            Sample next = sample(side * Math.min(farthest, Math.abs(inside.distance()) + step), inside);
            double climb = height(next) - height(inside);
            if (height(next) >= 1) {
                next = closeIn(inside, next);
                if (height(next) >= 1 - TOLERANCE) {
                    return next.value();
                }
            }
            step *= climb > 0 ? Vectors.clamp(HEIGHT_STEP / climb, 0.3, 3) : 3;
            inside = next;
        }
        sure = Math.abs(inside.distance()) >= farthest;
        return side * Double.POSITIVE_INFINITY;
    }

    /**
     * Returns the crossing, by false position. If the cost jumps instead, the far sample may only have had a bad start,
     * so it is fitted again from next to it; if that brings it inside, it is returned and the walk goes on.
     */
    private Sample closeIn(Sample near, Sample far) {
        Sample inside = near;
        Sample outside = far;
        for (int round = 0; round < MOST_REFINEMENTS; round++) {
            double share = (1 - height(inside)) / (height(outside) - height(inside));
            share = share > 0 && round % 3 != 2 ? share : 0.5;
            Sample middle = sample(inside.distance() + share * (outside.distance() - inside.distance()), inside);
            if (Math.abs(height(middle) - 1) <= TOLERANCE) {
                sure = middle.sure();
                return middle;
            }
            inside = height(middle) < 1 ? middle : inside;
            outside = height(middle) < 1 ? outside : middle;
            if (Math.abs(outside.distance() - inside.distance()) <= TOLERANCE * Math.abs(outside.distance())) {
                break;
            }
        }
        Sample again = sample(outside.distance(), inside);
        if (height(again) < 1) {
            return again;
        }
        sure = again.sure() && height(again) < 1.05;
        return new Sample(inside.distance(), inside.value(), optimum.cost() + rise, inside.point(), sure);
    }

    private double height(Sample sample) {
        return Math.sqrt(Math.max(0, sample.cost() - optimum.cost()) / rise);
    }

    private Sample sample(double distance, Sample from) {
        try {
            Sample sample = subject.sample(distance, from.point(), this::solve);
            samples.removeIf(earlier -> earlier.distance() == distance);
            samples.add(sample);
            consider(sample);
            return sample;
        } catch (ModelFailureException failure) {
            return new Sample(distance, Double.NaN, Double.POSITIVE_INFINITY, from.point(), false);
        }
    }

    private Fit solve(Problem held) {
        run.check();
        Fit fit = Solver.automatic()
                .solve(
                        Formulation.behind(held).asSingleStart(),
                        run.inner().withThreads(1).withListener(progress -> {}));
        run.charge(fit.effort());
        run.check();
        run.iterated(optimum.cost());
        return fit;
    }
}
