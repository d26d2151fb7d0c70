package org.costate.ode.internal.multistep;

import org.costate.ode.internal.algebra.EliminationPlan;
import org.costate.ode.internal.algebra.ShiftedSolver;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Formula;

/**
 * The matrix I - γJ with which Newton's method solves the steps. It is kept while γ stays the same, until the iterations
 * that its age has cost would have paid for a new one.
 */
final class KeptMatrix {

    /** A matrix that is far too stiff makes every correction small, so that it would never be found out. */
    private static final int OLDEST = 30;

    /** By how much the doubt in the matrix grows with each step that does not test it. BdfTest holds the accuracy. */
    private static final double AGEING = 1.2;

    private static final double LEAST_DRIFT = 1e-4;

    private final Context context;
    private final Formula rates;
    private final ShiftedSolver solver;

    /** What a new matrix costs, in iterations. */
    private final double price;

    private double gamma = Double.NaN;
    private int age;
    private int wasted;

    /** How much of its error an iteration leaves, for each step of the matrix's age. */
    private double drift;

    KeptMatrix(Dynamics dynamics, Context context, Formula rates) {
        this.context = context;
        this.rates = rates;
        EliminationPlan plan = dynamics.elimination();
        solver = dynamics.newSolver();
        double iteration = dynamics.rates().tape().size() + 2.0 * plan.entries();
        price = 1 + 2.0 * plan.products() / iteration;
    }

    void forget() {
        gamma = Double.NaN;
        drift = 1;
    }

    /** Tells whether the matrix was made for the step that is being tried. */
    boolean isFresh() {
        return age == 0;
    }

    /** Has the next step make a new matrix. */
    void discard() {
        wasted = Integer.MAX_VALUE;
    }

    /** Readies the matrix for a step, with the context at its end and a guess at its result. Tells whether it is regular. */
    boolean prepare(double newGamma, double[] guess) {
        age++;
        drift *= AGEING;
        if (newGamma != gamma || wasted >= price || age > OLDEST) {
            drift *= newGamma > gamma ? newGamma / gamma : 1;
            gamma = newGamma;
            age = 0;
            wasted = 0;
            context.work().countMatrices(1);
            return solver.factorize(rates.linearize(guess), gamma);
        }
        return solver.isRegular();
    }

    double gamma() {
        return gamma;
    }

    void solve(double[] vector) {
        solver.solve(vector, 1);
    }

    /** Returns how much of its error the first iteration is expected to leave. A new matrix is off by a part of a step. */
    double contraction() {
        return Math.min(0.5, drift * (age + 0.25));
    }

    /** Learns how much an iteration after the first has left. */
    void observe(double contraction) {
        wasted++;
        double seen = Math.max(LEAST_DRIFT, contraction / (age + 0.25));
        drift = age == 0 ? Math.max(seen, Math.min(1, drift) / 2) : seen;
    }

    Runnable checkpoint() {
        double[] numbers = {gamma, drift};
        int[] counts = {age, wasted};
        Runnable factors = solver.checkpoint();
        return () -> {
            gamma = numbers[0];
            drift = numbers[1];
            age = counts[0];
            wasted = counts[1];
            factors.run();
        };
    }
}
