package org.costate.ode.internal.tableau;

import org.costate.core.Scheme;

/**
 * The diagonally implicit pair of orders 4 and 3 in ARK4(3)6L[2]SA, by Kennedy and Carpenter (2003). It is L-stable and
 * stiffly accurate, its stages have order 2, and all of them share one matrix.
 */
final class KennedyCarpenter {
    private static final double[][] A = {
        {0},
        {0.25, 0.25},
        {8611.0 / 62500, -1743.0 / 31250, 0.25},
        {5012029.0 / 34652500, -654441.0 / 2922500, 174375.0 / 388108, 0.25},
        {15267082809.0 / 155376265600.0, -71443401.0 / 120774400, 730878875.0 / 902184768, 2285395.0 / 8070912, 0.25},
        {82889.0 / 524892, 0, 15625.0 / 83664, 69875.0 / 102672, -2260.0 / 8211, 0.25}
    };

    static final Tableau TABLEAU = Tableau.of(Scheme.STIFF, A, A[5], 0, 0.5, 83.0 / 250, 31.0 / 50, 17.0 / 20, 1)
            .withEmbedded(
                    3,
                    4586570599.0 / 29645900160.0,
                    0,
                    178811875.0 / 945068544,
                    814220225.0 / 1159782912,
                    -3700637.0 / 11593932,
                    61727.0 / 225920);

    private KennedyCarpenter() {}
}
