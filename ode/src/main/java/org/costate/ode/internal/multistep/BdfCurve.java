package org.costate.ode.internal.multistep;

import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.scheme.ErrorScale;

/** The solution of one system of equations as the formulas extend it, step by step: the states, or a tangent. */
public final class BdfCurve {

    /** The part of a step's allowed error that Newton's method may leave, and its most iterations. Both are CVODE's. */
    private static final double SHARE = 0.1;

    private static final int MOST_ITERATIONS = 3;

    private final Slopes slopes;
    private final ErrorScale scale;
    private final History history = new History();
    private final double[] known;
    private final double[] guess;
    private final double[] increment;
    private final double[] value;
    private final double[] change;

    /** How many increments were respaced for the step that is being tried. */
    private int respaced;

    private double error;

    /** The right side of the equations, at the time of the context. */
    public interface Slopes {
        void evaluate(double[] at, double[] slopes);
    }

    public BdfCurve(int size, Slopes slopes, ErrorScale scale) {
        this.slopes = slopes;
        this.scale = scale;
        known = new double[size];
        guess = new double[size];
        increment = new double[size];
        value = new double[size];
        change = new double[size];
    }

    /** Begins at a value, as if a straight step of length 1 had led there. */
    public void begin(double[] start) {
        history.begin(start, value.length);
        slopes.evaluate(start, history.increment(0));
        respaced = 0;
    }

    History history() {
        return history;
    }

    /** Returns the result of the step that was last tried. */
    public double[] value() {
        return value;
    }

    /** Guesses the result of a step that is longer than the last by a ratio. */
    void predict(int order, double ratio) {
        history.exchange(respaced);
        respaced = ratio == 1 ? 0 : order;
        if (respaced > 0) {
            history.respace(order, ratio, false);
        }
        history.predict(order, known, guess, value);
        System.arraycopy(guess, 0, increment, 0, guess.length);
    }

    /** Solves the step by Newton's method, and tells whether it converged. */
    boolean correct(int order, KeptMatrix matrix) {
        double contraction = matrix.contraction();
        double previous = 0;
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            double size = iterate(matrix);
            if (iteration == 0) {
                error = size / (order + 1);
            } else {
                contraction = size / previous;
                matrix.observe(contraction);
            }
            if (size <= SHARE / 10 || size * contraction <= SHARE * (1 - contraction)) {
                error = iteration == 0 ? error : distanceFromGuess() / (order + 1);
                return true;
            }
            if (!(contraction < 1 && Double.isFinite(size))) {
                error = size;
                return false;
            }
            previous = size;
        }
        return false;
    }

    private double iterate(KeptMatrix matrix) {
        double gamma = matrix.gamma();
        double[] start = history.latest();
        slopes.evaluate(value, change);
        for (int i = 0; i < value.length; i++) {
            change[i] = gamma * change[i] + (known[i] - increment[i]);
        }
        matrix.solve(change);
        for (int i = 0; i < value.length; i++) {
            increment[i] += change[i];
            value[i] = start[i] + increment[i];
        }
        return scale.norm(change, start, value);
    }

    private double distanceFromGuess() {
        for (int i = 0; i < value.length; i++) {
            change[i] = increment[i] - guess[i];
        }
        return scale.norm(change, history.latest(), value);
    }

    /** Returns the error of the step that was last tried, relative to what is allowed; NaN if it met no finite number. */
    double error() {
        return error;
    }

    void accept() {
        history.push(increment, value);
        respaced = 0;
    }

    /** Returns the error that the step just accepted would have had at another order. */
    public double errorAt(int order) {
        double[] weights = BdfWeights.error(order);
        history.combine(0, weights, change);
        int last = BdfWeights.HIGHEST_ORDER;
        Blocks.addMultiple(change, weights[last], history.increment(last), change.length);
        return scale.norm(change, value, value) / (order + 1);
    }

    /** It is taken between two steps. */
    Runnable checkpoint() {
        History saved = new History();
        saved.copyFrom(history);
        return () -> {
            history.copyFrom(saved);
            respaced = 0;
        };
    }
}
