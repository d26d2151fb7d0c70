package org.costate.interval;

import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.interval.internal.estimation.TubeEstimation;

/**
 * Encloses a model's states for all parameters, uncertain constants and initial values in their ranges. Where the data
 * has observed series, it encloses only the trajectories that agree with them.
 *
 * <pre>{@code
 * Tube tube = new StateEstimator().withSmoothing(true).enclose(model, data);
 * List<Interval> speed = tube.series("V");
 * }</pre>
 */
public final class StateEstimator {
    private final boolean smoothing;
    private final Integration integration;
    private final Limits limits;

    /** Creates a causal estimator, whose bounds at an instant use the measurements up to that instant. */
    public StateEstimator() {
        this(false, Integration.defaults(), Limits.defaults());
    }

    private StateEstimator(boolean smoothing, Integration integration, Limits limits) {
        this.smoothing = smoothing;
        this.integration = integration;
        this.limits = limits;
    }

    /** Returns this estimator, which if smoothing uses the later measurements too. */
    public StateEstimator withSmoothing(boolean smooth) {
        return new StateEstimator(smooth, integration, limits);
    }

    /** Returns this estimator with another way to integrate. */
    public StateEstimator withIntegration(Integration newIntegration) {
        return new StateEstimator(smoothing, newIntegration, limits);
    }

    /** Returns this estimator with other limits. */
    public StateEstimator withLimits(Limits newLimits) {
        return new StateEstimator(smoothing, integration, newLimits);
    }

    /**
     * Encloses the states at the instants of the observed series or, with none, of the inputs.
     *
     * @throws org.costate.core.InputException if an unknown has no finite range, or a measured series no {@code within}
     */
    public Tube enclose(Model model, Dataset data) {
        TubeEstimation estimation = new TubeEstimation(model, data, integration);
        return estimation.run(estimation.dataInstants(), smoothing, limits);
    }

    /**
     * Encloses the states at ascending instants. The bounds hold at each double and at its shortest decimal.
     *
     * @param data may be {@link Dataset#empty}
     */
    public Tube enclose(Model model, Dataset data, double... times) {
        return new TubeEstimation(model, data, integration).run(times.clone(), smoothing, limits);
    }
}
