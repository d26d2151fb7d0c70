package org.costate.solvers.internal.local;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.linear.LocalModel;
import org.costate.solvers.internal.linear.Optimality;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.ScaledObjective;

/**
 * Looks for a direction in which the cost curves downwards. JᵀJ never does, so a maximum or a saddle passes the test of
 * optimality. A descent that has moved in every direction cannot have ended on one, since its steps lead away from it;
 * one that began on it, or on a plane of symmetry through it, can.
 *
 * <p>Conjugate gradients on the true Hessian, with a random right side, either converge or meet such a direction (Royer,
 * O'Neill and Wright's test). Each product with the Hessian is a difference of two gradients. With JᵀJ as the
 * preconditioner an ordinary minimum takes one to three.
 */
final class NegativeCurvature {
    /** Bounds the work where the preconditioner is poor, as it is without a Jacobian. */
    private static final int MOST_PRODUCTS = 10;

    /** What may be left of the right side, of which each direction began with about 1. One saddle in 40 has less. */
    private static final double SOLVED = 1e-3;

    /** Less than this share of the curvature of JᵀJ may be none, as at an inflection. */
    private static final double FLAT = 1e-3;

    /** The length of a difference in standard errors, and the most that it may be of an unknown's reach. */
    private static final double DIFFERENCE = 0.1;

    private static final double LONGEST_DIFFERENCE = 1e-3;

    /** A step of the descent counts as a move if it is this many standard errors long. */
    private static final double SHORTEST_STEP = 1e-4;

    /** A fit whose residuals are within this factor of their own error is exact, and nothing is lower. */
    private static final double EXACT = 100;

    private final ScaledObjective objective;
    private final Coordinates space;
    private final Surroundings end;
    private final LocalModel model;

    NegativeCurvature(ScaledObjective objective, Surroundings end) {
        this.objective = objective;
        this.end = end;
        space = objective.coordinates();
        model = end.model();
    }

    /** Returns a position that is lower than the end of the descent, if such a direction leads to one. */
    Optional<double[]> lowerPoint() {
        double[] weights = new double[space.size()];
        Arrays.setAll(weights, j -> end.isAtBound(space, j) ? 0 : model.columnNorms()[j]);
        if (end.spread() <= EXACT * end.error() || objective.trail().spans(weights, SHORTEST_STEP * end.spread())) {
            return Optional.empty();
        }
        try {
            return direction().flatMap(this::probe);
        } catch (ModelFailureException noGradient) {
            return Optional.empty();
        }
    }

    /** Returns the direction, scaled to a length of one standard error. */
    private Optional<double[]> direction() {
        double[] rest = model.randomGradient(new SplittableRandom(1));
        double[] direction = precondition(rest);
        double size = Vectors.dot(rest, direction);
        double solved = SOLVED * size / rest.length;
        // The curvature that the preconditioner gives the direction.
        double expected = size;
        for (int k = 0; k < Math.min(MOST_PRODUCTS, rest.length) && size > solved; k++) {
            double unit = end.spread() / Math.sqrt(expected);
            double[] product = hessianTimes(direction, DIFFERENCE * unit);
            double curvature = Vectors.dot(direction, product);
            if (!(curvature > FLAT * expected)) {
                Vectors.scale(direction, unit);
                return Optional.of(direction);
            }
            Vectors.addScaled(rest, -size / curvature, product);
            double[] next = precondition(rest);
            double share = Vectors.dot(rest, next) / size;
            size *= share;
            expected = size + share * share * expected;
            Vectors.addScaled(next, share, direction);
            direction = next;
        }
        return Optional.empty();
    }

    /** Leaves out the unknowns at a bound, in the vector too. They can move to one side only, and are tried apart. */
    private double[] precondition(double[] vector) {
        double[] result = new double[vector.length];
        Arrays.setAll(vector, j -> end.isAtBound(space, j) ? 0 : vector[j]);
        model.solveNormal(vector, result);
        Arrays.setAll(result, j -> end.isAtBound(space, j) ? 0 : result[j]);
        return result;
    }

    private double[] hessianTimes(double[] direction, double wanted) {
        double[] from = model.position();
        double length = Math.min(wanted, space.firstBound(from, direction));
        for (int j = 0; j < from.length; j++) {
            length = Math.min(length, LONGEST_DIFFERENCE * space.reach(j, from[j]) / Math.abs(direction[j]));
        }
        double[] product = new double[from.length];
        space.move(from, length, direction, product);
        objective.evaluate(product);
        objective.multiplyTransposed(objective.residuals(), product);
        Vectors.addScaled(product, -1, model.gradient());
        Vectors.scale(product, 1 / length);
        return product;
    }

    /** Tries ever shorter moves to both sides. Below a thousandth of a standard error none could gain enough. */
    private Optional<double[]> probe(double[] direction) {
        double[] trial = new double[direction.length];
        for (double length = 1; length > Optimality.ACCEPTABLE_DISTANCE; length /= 4) {
            for (int side = 1; side >= -1; side -= 2) {
                space.move(end.position(), side * length, direction, trial);
                if (objective.tryEvaluate(trial) < end.costToBeat()) {
                    return Optional.of(trial);
                }
            }
        }
        return Optional.empty();
    }
}
