package org.costate.estimation.internal.kalman;

import java.util.Arrays;

/** Runs the Kalman filter through one experiment, on jets. One thread uses it, and it allocates nothing for a step. */
final class Filter {
    private final FilterSchedule schedule;
    private final Discretization discretization;
    private final Covariance covariance;
    private final Covariance.Gain[] gains;
    private final double[] errorVariance;
    private final double[] innovation;
    private double[][] disturbance;
    private double[][] next;

    /** Where the filter reads the simulation, and leaves its results. */
    interface Measured {
        /** Writes the jet of the variance of a measurement's error. */
        void errorVariance(int row, double[] jet);

        /** Writes the jet of the simulation minus the measurement. */
        void difference(int row, double[] jet);

        /** Takes the jet of the prediction minus the measurement, and its {@link Covariance.Gain#deviation}. */
        void accept(int row, double[] innovation, double[] deviation);
    }

    /**
     * Creates the workspace.
     *
     * @param matrixWidth the length of the jets of matrices, whose directions come first
     * @param width the length of the jets of the disturbance
     */
    Filter(FilterSchedule schedule, int states, int matrixWidth, int width) {
        this.schedule = schedule;
        discretization = new Discretization(states, matrixWidth, schedule.lengths);
        covariance = new Covariance(states, matrixWidth);
        gains = new Covariance.Gain[schedule.mostPointsAtOnce];
        Arrays.setAll(gains, position -> new Covariance.Gain(states, matrixWidth));
        errorVariance = new double[matrixWidth];
        innovation = new double[width];
        disturbance = new double[states][width];
        next = new double[states][width];
    }

    void run(StateSpace.Matrices matrices, Measured rows) {
        discretization.prepare(matrices);
        covariance.start(matrices.spreads());
        Jets.clear(disturbance);
        Discretization.Step step = discretization.step(schedule.steps[0]);
        boolean settled = false;
        for (int instant = 0; instant < schedule.steps.length; instant++) {
            if (instant > 0 && schedule.steps[instant] != schedule.steps[instant - 1]) {
                step = discretization.step(schedule.steps[instant]);
            }
            settled &= schedule.repeats[instant];
            if (!settled) {
                covariance.predict(step);
                findGains(instant, matrices, rows);
                settled = covariance.hasSettled(schedule.repeats[instant]);
            }
            predict(step.transition());
            int first = schedule.starts[instant];
            for (int point = first; point < schedule.starts[instant + 1]; point++) {
                correct(
                        schedule.rows[point],
                        matrices.outputs()[schedule.observations[point]],
                        gains[point - first],
                        rows);
            }
        }
    }

    /** Errors are independent, so the measurements of one instant can be taken in one at a time. */
    private void findGains(int instant, StateSpace.Matrices matrices, Measured rows) {
        int first = schedule.starts[instant];
        for (int point = first; point < schedule.starts[instant + 1]; point++) {
            rows.errorVariance(schedule.rows[point], errorVariance);
            covariance.update(matrices.outputs()[schedule.observations[point]], errorVariance, gains[point - first]);
        }
    }

    private void predict(double[][] transition) {
        double[][] now = disturbance;
        Jets.clear(next);
        for (int i = 0; i < now.length; i++) {
            for (int j = 0; j < now.length; j++) {
                Jets.addProduct(next[i], transition[i * now.length + j], now[j]);
            }
        }
        disturbance = next;
        next = now;
    }

    private void correct(int row, double[][] output, Covariance.Gain gain, Measured rows) {
        rows.difference(row, innovation);
        for (int i = 0; i < output.length; i++) {
            Jets.addProduct(innovation, output[i], disturbance[i]);
        }
        rows.accept(row, innovation, gain.deviation);
        for (int i = 0; i < output.length; i++) {
            Jets.addProduct(disturbance[i], gain.corrections[i], innovation);
        }
    }

    /** Returns the estimate of the disturbance at the last instant of the last run. */
    double[] disturbance() {
        return Arrays.stream(disturbance).mapToDouble(jet -> jet[0]).toArray();
    }
}
