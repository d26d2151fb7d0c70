package org.costate.estimation.internal.kalman;

import java.util.List;
import java.util.Optional;
import org.costate.core.Parameter;
import org.costate.core.Warning;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.estimation.internal.objective.Residuals;

/** A source that adds something to that of a simulated model, and passes on the rest. */
public abstract class ForwardingSource implements ResidualSource {
    private final ResidualSource inner;

    protected ForwardingSource(ResidualSource inner) {
        this.inner = inner;
    }

    /** Returns the source of a type among one and those that it wraps. */
    public static <T extends ResidualSource> Optional<T> find(ResidualSource source, Class<T> type) {
        if (type.isInstance(source)) {
            return Optional.of(type.cast(source));
        }
        return source instanceof ForwardingSource wrapper ? find(wrapper.inner, type) : Optional.empty();
    }

    @Override
    public List<Parameter> parameters() {
        return inner.parameters();
    }

    @Override
    public int[] initiallyFree() {
        return inner.initiallyFree();
    }

    @Override
    public String experimentOf(int parameter) {
        return inner.experimentOf(parameter);
    }

    @Override
    public List<FittedSeries> series() {
        return inner.series();
    }

    @Override
    public List<KnotGrid> functions() {
        return inner.functions();
    }

    @Override
    public void requireNoiseLevels() {
        inner.requireNoiseLevels();
    }

    @Override
    public List<ParameterPrior> priors() {
        return inner.priors();
    }

    @Override
    public boolean isPiecewise() {
        return inner.isPiecewise();
    }

    @Override
    public boolean hasAdjoint() {
        return inner.hasAdjoint();
    }

    @Override
    public List<ReportValue> reports(double[] point) {
        return inner.reports(point);
    }

    @Override
    public List<Warning> warnings() {
        return inner.warnings();
    }

    @Override
    public Residuals newResiduals(int[] free) {
        return inner.newResiduals(free);
    }
}
