package org.costate.estimation.internal.kalman;

/**
 * Where a step of the {@link LinearFilter} finds its numbers.
 *
 * <p>It carries the disturbance x, its covariance P, and last the gains: each observation's K, and then the variances of
 * their innovations. It holds fixed Φ, Q, the rows of C, the errors' variances R, the gains once they have settled, and for
 * each observation 1 if it is measured and else 0. P and Q are {@link Symmetric}.
 */
record FilterLayout(int states, int observations) {
    /** Returns where the gains begin among what is carried. */
    int moments() {
        return states + Symmetric.size(states);
    }

    int gains() {
        return (states + 1) * observations;
    }

    int carried() {
        return moments() + gains();
    }

    int noise() {
        return states * states;
    }

    int outputs() {
        return noise() + Symmetric.size(states);
    }

    int errors() {
        return outputs() + observations * states;
    }

    int settledGains() {
        return errors() + observations;
    }

    /** Returns where the flags begin. All that is fixed before them has derivatives. */
    int flags() {
        return settledGains() + gains();
    }

    int fixed() {
        return flags() + observations;
    }
}
