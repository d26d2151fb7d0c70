package org.costate.ode.internal.scheme;

import org.costate.core.Scheme;

/** The explicit pair of orders 5 and 4 of Dormand and Prince (1980). Its last stage is the next step's first. */
final class DormandPrince {
    static final Tableau TABLEAU = Tableau.pair(
            Scheme.EXPLICIT,
            new double[][] {
                {0},
                {1.0 / 5, 0},
                {3.0 / 40, 9.0 / 40, 0},
                {44.0 / 45, -56.0 / 15, 32.0 / 9, 0},
                {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729, 0},
                {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656, 0},
                {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84, 0}
            },
            new double[] {0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1},
            new double[] {5179.0 / 57600, 0, 7571.0 / 16695, 393.0 / 640, -92097.0 / 339200, 187.0 / 2100, 1.0 / 40},
            5);

    private DormandPrince() {}
}
