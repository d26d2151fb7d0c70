package org.costate.estimation.internal.objective;

import java.util.Arrays;
import java.util.List;
import org.costate.core.InputException;
import org.costate.core.Linearization;
import org.costate.estimation.internal.noise.NoiseLevel;

/**
 * A workspace that stays at one point. Sweeps share its buffers, so they take turns.
 *
 * <p>{@link Linearization} promises a second row for every point once any {@code sd} is fitted. The objective has one
 * only where that series' own is, so the others are put in here, with no derivative.
 */
public final class ObjectiveLinearization implements Linearization {
    private final Objective objective;
    private final double cost;

    /** Where each of the objective's rows stands among the documented ones. */
    private final int[] places;

    private final double[] residuals;

    ObjectiveLinearization(Formulation problem, double[] point) {
        objective = new Objective(problem);
        cost = objective.evaluate(point);
        int points = problem.allPoints();
        int added = problem.noiseLevel() == NoiseLevel.FITTED
                ? points
                        - problem.series().stream()
                                .mapToInt(LikelihoodTerm::scaleRows)
                                .sum()
                : 0;
        places = new int[objective.rows()];
        Arrays.setAll(places, row -> row < points ? row : row + added);
        residuals = new double[places.length + added];
        int next = points;
        for (SeriesRows series : added == 0 ? List.<SeriesRows>of() : problem.series()) {
            for (int row = series.first(); row < series.fittedEnd(); row++) {
                residuals[points + row] = (1 - Math.pow(objective.model().values()[row], 2)) / Math.sqrt(2);
            }
            for (int i = 0; i < LikelihoodTerm.scaleRows(series); i++) {
                places[next++] = points + series.first() + i;
            }
        }
        place(objective.residuals(), residuals);
    }

    private double[] place(double[] own, double[] documented) {
        for (int row = 0; row < own.length; row++) {
            documented[places[row]] = own[row];
        }
        return documented;
    }

    private double[] documented(double[] own) {
        return own.length == residuals.length ? own : place(own, new double[residuals.length]);
    }

    /** Returns the workspace, whose values may be read. */
    public Objective objective() {
        return objective;
    }

    @Override
    public double cost() {
        return cost;
    }

    @Override
    public double[] gradient() {
        return multiplyTransposed(residuals);
    }

    @Override
    public double[] residuals() {
        return residuals.clone();
    }

    @Override
    public synchronized double[] multiply(double[] direction) {
        requireLength(direction, objective.size(), "unknowns");
        double[] result = new double[objective.rows()];
        objective.multiply(direction, result);
        return documented(result);
    }

    @Override
    public synchronized double[] multiplyTransposed(double[] weights) {
        requireLength(weights, residuals.length, "residuals");
        double[] own = new double[places.length];
        Arrays.setAll(own, row -> weights[places[row]]);
        double[] result = new double[objective.size()];
        objective.multiplyTransposed(own, result);
        return result;
    }

    @Override
    public synchronized double[][] jacobianColumns() {
        double[][] columns = new double[objective.size()][objective.rows()];
        objective.jacobian(columns);
        Arrays.setAll(columns, j -> documented(columns[j]));
        return columns;
    }

    private static void requireLength(double[] vector, int length, String what) {
        if (vector.length != length) {
            throw new InputException(
                    "the vector has " + vector.length + " values; give one for each of the " + length + " " + what);
        }
    }
}
