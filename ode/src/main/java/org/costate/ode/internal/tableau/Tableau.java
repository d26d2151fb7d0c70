package org.costate.ode.internal.tableau;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.costate.core.Scheme;

/**
 * A Runge-Kutta method that is explicit or diagonally implicit: stage i is at t + c[i] h and has the state y + h Σ
 * a[i][j] k[j] for j up to i, and the step ends at y + h Σ b[j] k[j]. All that Costate knows of a scheme follows from it.
 *
 * @param a row i has i + 1 entries
 * @param errors b minus the weights of an embedded method; empty for a method that takes fixed steps
 * @param errorOrder the embedded method's order plus one
 * @param quartic the weights of h θ²(1 - θ)² k[i] that raise the order of the cubic through a step; often zeros
 */
public record Tableau(
        Scheme scheme, double[][] a, double[] b, double[] c, double[] errors, int errorOrder, double[] quartic) {
    /** Far beyond the stable range of any explicit method, and not so far that rounding decides. */
    private static final double VERY_STIFF = 1e4;

    private static final Map<Scheme, List<Tableau>> CANDIDATES = new ConcurrentHashMap<>();

    /** Returns the tableaus that a scheme may step with, the one that it starts with first. The exact one has none. */
    public static List<Tableau> candidates(Scheme scheme) {
        return CANDIDATES.computeIfAbsent(scheme, Tableau::define);
    }

    private static List<Tableau> define(Scheme scheme) {
        return switch (scheme) {
            case AUTO -> List.of(DormandPrince.TABLEAU, KennedyCarpenter.TABLEAU);
            case EXACT -> List.of();
            case EXPLICIT -> List.of(DormandPrince.TABLEAU);
            case STIFF -> List.of(KennedyCarpenter.TABLEAU);
            case EULER -> List.of(of(scheme, new double[][] {{0}}, new double[] {1}, 0));
            case IMPLICIT_EULER -> List.of(of(scheme, new double[][] {{1}}, new double[] {1}, 1));
            case CRANK_NICOLSON -> List.of(of(scheme, new double[][] {{0}, {0.5, 0.5}}, new double[] {0.5, 0.5}, 0, 1));
            case RK4 -> {
                double[][] a = {{0}, {0.5, 0}, {0, 0.5, 0}, {0, 0, 1, 0}};
                yield List.of(of(scheme, a, new double[] {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}, 0, 0.5, 0.5, 1));
            }
        };
    }

    /** Returns the tableau with which a Runge-Kutta scheme starts. */
    public static Tableau of(Scheme scheme) {
        return candidates(scheme).get(0);
    }

    /** Returns a method that takes fixed steps. */
    public static Tableau of(Scheme scheme, double[][] a, double[] b, double... c) {
        return new Tableau(scheme, a, b, c, new double[0], 0, new double[b.length]);
    }

    /** Tells whether a scheme steps from one instant to the next whatever the error, and so promises no accuracy. */
    public static boolean takesFixedSteps(Scheme scheme) {
        return candidates(scheme).stream().anyMatch(tableau -> !tableau.isAdaptive());
    }

    /** Returns this method with an embedded one of these weights and this order, which makes it adaptive. */
    public Tableau withEmbedded(int order, double... weights) {
        double[] differences = new double[b.length];
        Arrays.setAll(differences, stage -> b[stage] - weights[stage]);
        return new Tableau(scheme, a, b, c, differences, order + 1, quartic);
    }

    Tableau withQuartic(double... weights) {
        return new Tableau(scheme, a, b, c, errors, errorOrder, weights);
    }

    public int stages() {
        return b.length;
    }

    public double diagonal(int stage) {
        return a[stage][stage];
    }

    public boolean isAdaptive() {
        return errors.length > 0;
    }

    public boolean isImplicit() {
        return largestDiagonal() > 0;
    }

    public double largestDiagonal() {
        double largest = 0;
        for (int stage = 0; stage < stages(); stage++) {
            largest = Math.max(largest, Math.abs(diagonal(stage)));
        }
        return largest;
    }

    /** Tells whether the last stage evaluates the rates at the result, where the first of the next step would again. */
    public boolean isFirstSameAsLast() {
        return !isImplicit() && endsOnLastStage();
    }

    /**
     * Tells whether the method can honour algebraic equations. They hold at an implicit stage, so every stage but one at
     * the start must be implicit, and the last must be the result.
     */
    public boolean solvesAlgebraicEquations() {
        return isImplicit()
                && endsOnLastStage()
                && IntStream.range(1, stages()).allMatch(stage -> diagonal(stage) != 0);
    }

    private boolean endsOnLastStage() {
        return Arrays.equals(a[stages() - 1], b);
    }

    /** Returns up to which h λ, to 0.01, a step lets no solution of y' = -λ y grow; infinity if it never does. */
    double stabilityLimit() {
        if (Math.abs(growth(-VERY_STIFF)) <= 1) {
            return Double.POSITIVE_INFINITY;
        }
        return IntStream.iterate(0, hundredths -> hundredths + 1)
                        .filter(hundredths -> Math.abs(growth(-(hundredths + 1) / 100.0)) > 1)
                        .findFirst()
                        .orElseThrow()
                / 100.0;
    }

    /** The stability function: the result of a step of length 1 of y' = z y from 1. */
    private double growth(double z) {
        double[] slopes = new double[stages()];
        double result = 1;
        for (int stage = 0; stage < slopes.length; stage++) {
            double known = 1;
            for (int earlier = 0; earlier < stage; earlier++) {
                known += a[stage][earlier] * slopes[earlier];
            }
            slopes[stage] = z * known / (1 - z * diagonal(stage));
            result += b[stage] * slopes[stage];
        }
        return result;
    }

    /** Returns the time of a stage, which at the end of the step is that end exactly. */
    public double time(int stage, double from, double to) {
        return c[stage] == 1 ? to : from + c[stage] * (to - from);
    }
}
