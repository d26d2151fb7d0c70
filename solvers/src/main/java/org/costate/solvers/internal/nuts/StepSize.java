package org.costate.solvers.internal.nuts;

/** Finds the step size that gives a mean acceptance, by dual averaging with Hoffman and Gelman's constants. */
final class StepSize {
    private static final double SHRINKAGE = 0.05;
    private static final double DELAY = 10;
    private static final double FORGETTING = 0.75;

    private final double logFirst;
    private double shortfall;
    private double logTrial;
    private double logMean;
    private int count;

    StepSize(double first) {
        logFirst = Math.log(first);
        logTrial = logFirst;
        logMean = logFirst;
    }

    void learn(double acceptance, double target) {
        count++;
        shortfall += target - acceptance;
        logTrial = logFirst - shortfall / (count + DELAY) * Math.sqrt(count) / SHRINKAGE;
        logMean += Math.pow(count, -FORGETTING) * (logTrial - logMean);
    }

    /** Returns the size to try next. */
    double trial() {
        return Math.exp(logTrial);
    }

    /** Returns the size to keep. */
    double settled() {
        return Math.exp(logMean);
    }
}
