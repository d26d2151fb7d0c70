package org.costate.results;

/**
 * How well a model predicted one series, after the warm-up. Errors are in the measurements' unit, and a number that does not
 * exist is NaN. Measurements correct only a model with {@code noise}: without it, all three errors are that of the free run.
 *
 * @param points how many measurements were scored
 * @param freeRunRmse the root mean square error of a run that sees the inputs alone
 * @param bias the mean of model − measured in that run
 * @param oneStepRmse the error of predicting each measurement from all before it
 * @param aheadRmse the error of predicting it from those that lie at least a horizon before it
 * @param coverage95 the share of the measurements that lie in the free run's 95% band
 */
public record Score(
        int points, double freeRunRmse, double bias, double oneStepRmse, double aheadRmse, double coverage95) {}
