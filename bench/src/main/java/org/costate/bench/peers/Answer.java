package org.costate.bench.peers;

import java.util.Arrays;

/**
 * What a program found.
 *
 * @param values the fitted parameters
 */
record Answer(double sumOfSquares, double[] values) {
    /** Returns the members of its JSON object. */
    String members() {
        return "\"sumOfSquares\": " + sumOfSquares + ", \"values\": " + Arrays.toString(values);
    }
}
