package org.costate.solvers.internal.trust;

import org.costate.core.ModelFailureException;
import org.costate.core.Parameter;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Vectors;

/**
 * Tests a classical interval against the model itself. Where the linearized model holds, the cost at each end of the
 * interval, with the other unknowns following as their correlations say, has risen by a known amount.
 */
final class Linearity {

    /** The rise over that of a linear model. Within these an end is off by less than about 40%. */
    private static final double LEAST_RISE = 0.5;

    private static final double MOST_RISE = 2.5;

    /** An end that a bound brings closer than this share of the way says too little. */
    private static final double SHORTEST = 0.1;

    private final Formulation problem;
    private final Information information;
    private final NoiseEstimate noise;
    private final double[] point;
    private final double lowest;

    Linearity(Formulation problem, Information information, NoiseEstimate noise, double lowest) {
        this.lowest = lowest;
        this.problem = problem;
        this.information = information;
        this.noise = noise;
        point = problem.start();
    }

    /** Tells whether the interval of an unknown that has a standard error passes, at two runs of the model. */
    boolean holds(int unknown) {
        double[] move = information.leastCostlyMove(unknown);
        Vectors.scale(move, noise.quantile() * Math.sqrt(noise.variance()));
        boolean tested = false;
        for (int side = -1; side <= 1; side += 2) {
            double share = room(move, side);
            if (share >= SHORTEST) {
                double ratio = (cost(move, side * share) - lowest) / (share * share * noise.rise());
                if (!(ratio >= LEAST_RISE && ratio <= MOST_RISE)) {
                    return false;
                }
                tested = true;
            }
        }
        return tested;
    }

    /** Returns the share of a move that stays clear of the bounds, on which a model may fail. */
    private double room(double[] move, int side) {
        double share = 1;
        for (int j = 0; j < point.length; j++) {
            Parameter unknown = problem.unknowns().get(j);
            double bound = side * move[j] > 0 ? unknown.upper() : unknown.lower();
            share = move[j] == 0 ? share : Math.min(share, 0.9 * Math.abs((bound - point[j]) / move[j]));
        }
        return share;
    }

    private double cost(double[] move, double length) {
        double[] moved = point.clone();
        Vectors.addScaled(moved, length, move);
        try {
            return Double.isFinite(Vectors.norm(moved)) ? problem.cost(moved) : Double.POSITIVE_INFINITY;
        } catch (ModelFailureException failure) {
            return Double.POSITIVE_INFINITY;
        }
    }
}
