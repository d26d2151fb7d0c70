package org.costate.estimation.internal.kalman;

/** The covariance of the disturbance, as jets, and the gains that follow from it. It never sees a measured value. */
final class Covariance {
    /** A covariance that changes by less than this share over several instants has reached its fixed point. */
    private static final double SETTLED = 1e-12;

    private static final int INSTANTS_COMPARED = 8;

    private final int size;
    private final double[][] matrix;
    private final double[][] earlier;
    private final double[][] scratch;
    private final double[][] cross;
    private final double[] variance;
    private int repeats;

    /** What one measurement does to the disturbance. */
    static final class Gain {
        /** What the innovation, model minus measured, is multiplied by and added to each state. */
        final double[][] corrections;

        /** The innovation's standard deviation, then the derivatives of its logarithm. */
        final double[] deviation;

        Gain(int size, int width) {
            corrections = new double[size][width];
            deviation = new double[width];
        }
    }

    Covariance(int size, int width) {
        this.size = size;
        matrix = new double[size * size][width];
        earlier = new double[size * size][width];
        scratch = new double[size * size][width];
        cross = new double[size][width];
        variance = new double[width];
    }

    void start(double[][] spreads) {
        Jets.clear(matrix);
        for (int i = 0; i < size; i++) {
            Jets.addProduct(matrix[i * size + i], spreads[i], spreads[i]);
        }
    }

    void predict(Discretization.Step step) {
        Jets.sandwich(matrix, step.transition(), matrix, step.noise(), scratch, size);
    }

    /** Takes in a measurement of {@code output}·state whose error has this variance, and writes its gain. */
    void update(double[][] output, double[] errorVariance, Gain gain) {
        Jets.clear(cross);
        Jets.copy(errorVariance, variance);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                Jets.addProduct(cross[i], matrix[i * size + j], output[j]);
            }
            Jets.addProduct(variance, output[i], cross[i]);
        }
        double inverse = 1 / variance[0];
        gain.deviation[0] = Math.sqrt(variance[0]);
        for (int d = 1; d < variance.length; d++) {
            gain.deviation[d] = variance[d] * inverse / 2;
        }
        for (int i = 0; i < size; i++) {
            double[] correction = gain.corrections[i];
            correction[0] = -cross[i][0] * inverse;
            for (int d = 1; d < variance.length; d++) {
                correction[d] = -(cross[i][d] + correction[0] * variance[d]) * inverse;
            }
            for (int j = 0; j <= i; j++) {
                Jets.addProduct(matrix[i * size + j], correction, cross[j]);
                Jets.copy(matrix[i * size + j], matrix[j * size + i]);
            }
        }
    }

    /**
     * Ends an instant, and tells whether more instants of its kind would change nothing.
     *
     * @param repeated whether it was of the same kind as the one before
     */
    boolean hasSettled(boolean repeated) {
        repeats = repeated ? repeats + 1 : 0;
        if (repeats == 0 || repeats % INSTANTS_COMPARED != 0) {
            return false;
        }
        boolean settled = repeats > INSTANTS_COMPARED;
        for (int d = 0; settled && d < variance.length; d++) {
            settled = hasSettled(d);
        }
        Jets.copy(matrix, earlier);
        return settled;
    }

    /** Each entry is measured against its two variances, since the states may differ in unit. */
    private boolean hasSettled(int direction) {
        double largest = 0;
        double change = 0;
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                double scale =
                        Math.sqrt(Math.abs(matrix[i * size + i][0] * matrix[j * size + j][0])) + Double.MIN_NORMAL;
                double entry = matrix[i * size + j][direction];
                largest = Math.max(largest, Math.abs(entry) / scale);
                change = Math.max(change, Math.abs(entry - earlier[i * size + j][direction]) / scale);
            }
        }
        return change <= SETTLED * largest;
    }
}
