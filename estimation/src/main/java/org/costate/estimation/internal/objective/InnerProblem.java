package org.costate.estimation.internal.objective;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.core.Parameter;

/**
 * The inner problem of hierarchical optimization: the best scales, offsets and noise levels for the states of the last run.
 * It needs no further run. Under normal noise one step, taken on each unknown's {@link InnerScale}, is the closed form for the
 * scales and offsets, and a second one that for the noise levels. Priors, other noise, and offsets under a logarithm take a few more.
 */
public final class InnerProblem {
    /** In variances: a gain that no step of the outer search would notice. */
    public static final double LEAST_GAIN = 1e-4;

    private static final int MOST_STEPS = 12;
    private static final int MOST_HALVINGS = 4;
    private static final int MOST_SWEEPS = 200;
    /** The most by which one step shrinks a positive unknown. Beyond it the step has lost its digits, or leads to 0. */
    private static final double MOST_SHRINKAGE = 1e-4;

    /** With more than these 80 MB of columns, or a thousand unknowns, they are left to the outer search. */
    private static final long MOST_ENTRIES = 10_000_000;

    private final Objective objective;
    private final Formulation problem;
    /** The inner ones among the free unknowns. */
    private final int[] unknowns;

    private final InnerScale[] scales;
    private double[][] columns = {};

    public InnerProblem(Formulation problem, Objective objective) {
        this.problem = problem;
        this.objective = objective;
        Map<Integer, InnerScale> inner = problem.source().innerParameters();
        int[] free = problem.freePositions();
        List<Parameter> all = problem.unknowns();
        int[] found = IntStream.range(0, free.length)
                .filter(j -> inner.containsKey(free[j]))
                .toArray();
        boolean fits = found.length * Math.max(found.length * 10L, objective.rows()) <= MOST_ENTRIES;
        unknowns = fits ? found : new int[0];
        scales = Arrays.stream(unknowns)
                .mapToObj(j -> all.get(j).lower() < 0 ? InnerScale.VALUE : inner.get(free[j]))
                .toArray(InnerScale[]::new);
    }

    public boolean contains(int unknown) {
        return Arrays.binarySearch(unknowns, unknown) >= 0;
    }

    /** Moves the inner unknowns of the point last evaluated, which it stays, and returns its cost. That never rises. */
    public double solve(double[] point, double cost) {
        double lowest = cost;
        double[] step = new double[unknowns.length];
        for (int k = 0; k < MOST_STEPS && unknowns.length > 0; k++) {
            if (!(propose(point, step) > LEAST_GAIN * problem.variance(lowest))) {
                break;
            }
            double next = take(point, step, lowest);
            if (!(next < lowest)) {
                break;
            }
            lowest = next;
        }
        return lowest;
    }

    /** Takes the step, or a part of it that lowers the cost, or else stays. Returns the cost. */
    private double take(double[] point, double[] step, double cost) {
        double[] trial = point.clone();
        for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
            for (int i = 0; i < unknowns.length; i++) {
                double from = point[unknowns[i]];
                double to = step[i] == 0 ? from : scales[i].after(from, Math.scalb(step[i], -2 * halvings));
                trial[unknowns[i]] = Vectors.clamp(to, lowest(i, from), highest(i, from));
            }
            double next = tryAt(trial);
            if (next < cost) {
                Vectors.copy(trial, point);
                return next;
            }
        }
        return objective.observeAgain(point);
    }

    private double tryAt(double[] point) {
        try {
            return objective.observeAgain(point);
        } catch (ModelFailureException rejected) {
            return Double.POSITIVE_INFINITY;
        }
    }

    private double lowest(int i, double from) {
        Parameter unknown = problem.unknowns().get(unknowns[i]);
        boolean positive = unknown.isLogarithmic() || scales[i] != InnerScale.VALUE;
        return positive ? Math.max(unknown.lower(), MOST_SHRINKAGE * from) : unknown.lower();
    }

    /** An offset under a logarithm has no effect while it is small, and would be sent to infinity. */
    private double highest(int i, double from) {
        double upper = problem.unknowns().get(unknowns[i]).upper();
        return scales[i] == InnerScale.LOGARITHM ? Math.min(upper, from / MOST_SHRINKAGE) : upper;
    }

    /**
     * Writes the Gauss-Newton step within the bounds, and returns the fall that it predicts. Each unknown is coupled to few
     * others, so a few sweeps of Gauss and Seidel's method find it.
     */
    private double propose(double[] point, double[] step) {
        double[][] normal;
        try {
            normal = normalMatrix();
        } catch (ModelFailureException infiniteSlope) {
            return 0;
        }
        double[] slopes = new double[step.length];
        double[] least = new double[step.length];
        double[] most = new double[step.length];
        for (int i = 0; i < step.length; i++) {
            double from = point[unknowns[i]];
            slopes[i] = Vectors.dot(columns[i], objective.residuals());
            least[i] = scales[i].step(from, lowest(i, from));
            most[i] = scales[i].step(from, highest(i, from));
        }
        Arrays.fill(step, 0);
        double fall = 0;
        double before = -1;
        for (int sweep = 0; sweep < MOST_SWEEPS && fall - before > 1e-9 * fall; sweep++) {
            before = fall;
            for (int i = 0; i < step.length; i++) {
                double move = Vectors.clamp(step[i] - slopes[i] / normal[i][i], least[i], most[i]) - step[i];
                if (Double.isFinite(move)) {
                    fall -= move * (slopes[i] + move * normal[i][i] / 2);
                    step[i] += move;
                    Vectors.addScaled(slopes, move, normal[i]);
                }
            }
        }
        return fall;
    }

    /** Returns JᵀJ. Most of a column is 0, since an inner unknown belongs to few series. */
    private double[][] normalMatrix() {
        if (columns.length == 0) {
            columns = new double[unknowns.length][objective.rows()];
        }
        objective.innerJacobian(unknowns, columns);
        double[][] normal = new double[unknowns.length][unknowns.length];
        for (int i = 0; i < unknowns.length; i++) {
            double[] column = columns[i];
            for (int first = 0, end = 0; first < column.length; first = ++end) {
                while (end < column.length && column[end] != 0) {
                    end++;
                }
                for (int k = 0; end > first && k <= i; k++) {
                    normal[i][k] += Vectors.dot(column, columns[k], first, end);
                    normal[k][i] = normal[i][k];
                }
            }
        }
        return normal;
    }
}
