package org.costate.solvers.internal.trust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.linear.JacobianFactor;
import org.costate.solvers.internal.linear.SingularValues;
import org.costate.solvers.internal.search.ScaledObjective;

/**
 * What the data fixes, from the singular values of the Jacobian with its columns scaled to length 1: the directions that
 * it does not see, and a factor of (JᵀJ)⁻¹ on those that it does. All vectors given out are in natural units.
 */
final class Information {
    /** An unknown is without effect if a move by its whole reach changes ρ by less than this share of the noise. */
    private static final double NO_EFFECT = 1e-4;

    /** An unknown on a log scale has faded if it ends below this share of its start. {@code WeakEvidenceTest} has one. */
    private static final double FADED = 1e-3;

    private final boolean[] atBound;
    private final boolean[] dead;
    private final boolean[] faded;
    private final double[] reach;

    /** The natural change of each unknown that has an effect of length 1. */
    private final double[] units;

    private final double[][] nullVectors;
    private final double nullTolerance;
    private final double[][] factor;
    private final double effectiveUnknowns;

    /** Examines the position last evaluated, which must be the problem's start. */
    Information(ScaledObjective objective, boolean[] onBound, double[] origin, double lowest) {
        atBound = onBound.clone();
        JacobianFactor jacobian = new JacobianFactor(objective.rows(), objective.size());
        jacobian.factor(objective);
        double[] norms = jacobian.norms();
        double[] position = objective.coordinates().start();
        double least = leastEffect(objective);
        dead = new boolean[norms.length];
        faded = new boolean[norms.length];
        reach = new double[norms.length];
        units = new double[norms.length];
        for (int j = 0; j < norms.length; j++) {
            double move = objective.coordinates().reach(j, position[j]);
            dead[j] = !(norms[j] * move > least);
            faded[j] = dead[j] && hasFaded(objective.problem(), j, origin[j], lowest, least / NO_EFFECT);
            atBound[j] |= faded[j];
            reach[j] = move * objective.slope(j);
            units[j] = dead[j] ? 0 : objective.slope(j) / norms[j];
        }
        // A bound that happens to stop a flat direction determines nothing, so those at a bound are examined too.
        double tolerance = 10 * objective.rankTolerance();
        SingularValues whole = jacobian.spectrum(select(j -> !dead[j]), norms);
        int rank = whole.rank(tolerance);
        nullVectors = Arrays.copyOfRange(whole.vectors(), rank, whole.values().length);
        nullTolerance = nullVectors.length == 0
                ? 0
                : Vectors.clamp(100 * whole.values()[rank] / whole.values()[rank - 1], 1e-6, 1e-2);
        int[] inside = select(j -> !dead[j] && !atBound[j]);
        factor = factor(inside.length == whole.values().length ? whole : jacobian.spectrum(inside, norms), tolerance);
        effectiveUnknowns = factor.length
                - Arrays.stream(factor)
                        .mapToDouble(column -> objective.unscaled().penaltyCurvature(column)
                                + objective.unscaled().priors().curvature(column))
                        .sum();
    }

    /**
     * Tells whether an unknown with no slope was driven to its bound by the data, which rejects where it started. So it is
     * for one that acts by its square, and for one on a log scale, which never quite reaches 0.
     */
    private boolean hasFaded(Formulation problem, int j, double origin, double lowest, double spread) {
        double[] point = problem.start();
        if (problem.isKnot(j)
                || !(atBound[j] || (problem.unknowns().get(j).isLogarithmic() && point[j] < FADED * origin))) {
            return false;
        }
        point[j] = origin;
        try {
            return problem.cost(point) - lowest > spread * spread / 2;
        } catch (ModelFailureException failure) {
            return false;
        }
    }

    private static double leastEffect(ScaledObjective objective) {
        double spread = Math.sqrt(objective.unscaled().sumOfSquares()
                / Math.max(1, objective.problem().points()));
        return Math.max(NO_EFFECT * spread, 1e-14 * objective.unscaled().signal());
    }

    private int[] select(IntPredicate test) {
        return IntStream.range(0, dead.length).filter(test).toArray();
    }

    private double[][] factor(SingularValues spectrum, double tolerance) {
        double[][] columns = new double[spectrum.rank(tolerance)][dead.length];
        for (int k = 0; k < columns.length; k++) {
            for (int j = 0; j < dead.length; j++) {
                columns[k][j] = spectrum.vectors()[k][j] * units[j] / spectrum.values()[k];
            }
        }
        return columns;
    }

    /** Returns the columns of F, where FFᵀ is the pseudo-inverse of JᵀJ on the unknowns inside their bounds. */
    double[][] factor() {
        return factor;
    }

    /** Returns the trace of the influence matrix: the rank, less what penalties and priors decide. */
    double effectiveUnknowns() {
        return effectiveUnknowns;
    }

    boolean[] atBound() {
        return atBound;
    }

    /** Returns the move with an effect of length 1 that changes an unknown most: by its standard error for unit noise. */
    double[] leastCostlyMove(int unknown) {
        double[] move = new double[dead.length];
        for (double[] column : factor) {
            Vectors.addScaled(move, column[unknown], column);
        }
        Vectors.scale(move, 1 / Math.sqrt(move[unknown]));
        return move;
    }

    boolean hasNoEffect(int unknown) {
        return dead[unknown] && !faded[unknown];
    }

    /** Returns the directions that the data does not see, each unknown measured in its {@link #unit}. */
    double[][] nullVectors() {
        return nullVectors;
    }

    /** Returns those directions in natural units, and each unknown without effect, as moves by a whole reach. */
    List<double[]> unseenMoves() {
        List<double[]> moves = new ArrayList<>();
        for (double[] vector : nullVectors) {
            double[] move = new double[vector.length];
            Arrays.setAll(move, j -> Math.abs(vector[j]) > nullTolerance ? vector[j] * units[j] : 0);
            Vectors.scale(
                    move,
                    Arrays.stream(select(j -> move[j] != 0))
                            .mapToDouble(j -> Math.abs(reach[j] / move[j]))
                            .min()
                            .orElse(0));
            moves.add(move);
        }
        for (int j : select(j -> dead[j] && !atBound[j])) {
            double[] move = new double[dead.length];
            move[j] = reach[j];
            moves.add(move);
        }
        return moves;
    }

    /** Returns the size below which an entry of a null vector is rounding. */
    double nullTolerance() {
        return nullTolerance;
    }

    double unit(int unknown) {
        return units[unknown];
    }

    /** Returns Fᵀg, whose length is the standard error, for unit noise, of a quantity with gradient g. */
    double[] loadings(double[] gradient) {
        double[] loadings = new double[factor.length];
        Arrays.setAll(loadings, k -> Vectors.dot(factor[k], gradient));
        return loadings;
    }

    /** Tells whether the data determines an unknown. Every form of a result, and its warnings, go by this one answer. */
    boolean determines(int unknown) {
        double[] unit = new double[dead.length];
        unit[unknown] = 1;
        return !hasNoEffect(unknown) && determines(unit);
    }

    /** Tells whether a quantity with this gradient stays the same along every direction that the data does not see. */
    boolean determines(double[] gradient) {
        double[] scaled = new double[gradient.length];
        double seen = 0;
        double unseen = 0;
        for (int j = 0; j < gradient.length; j++) {
            scaled[j] = gradient[j] * units[j];
            seen += dead[j] ? 0 : Math.abs(gradient[j]) * reach[j];
            unseen += dead[j] && !atBound[j] ? Math.abs(gradient[j]) * reach[j] : 0;
        }
        double limit = nullTolerance * Vectors.norm(scaled);
        return unseen <= 1e-9 * seen
                && Arrays.stream(nullVectors).allMatch(vector -> Math.abs(Vectors.dot(vector, scaled)) <= limit);
    }
}
