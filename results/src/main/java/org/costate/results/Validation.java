package org.costate.results;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Warning;
import org.costate.results.internal.forecast.Calibration;
import org.costate.results.internal.forecast.ValidatedExperiment;
import org.costate.results.internal.page.Page;
import org.costate.results.internal.page.ValidationPage;

/** How a model, with its parameters held, fared on other data. {@link SavedFit#validate} gives that of a fit. Immutable. */
public final class Validation {
    /** The share of the measurements that is usually spent on finding the state, and is not scored. */
    public static final double USUAL_WARM_UP = 0.1;

    private final Model model;
    private final List<ValidatedExperiment> experiments;
    private final double horizon;

    Validation(Calibration calibration, Dataset data, double warmUp, double ahead) {
        model = calibration.model();
        experiments = calibration.validate(data, warmUp, ahead);
        horizon = ahead;
    }

    /** Does as {@link SavedFit#validate(Dataset, double, double)}, for a model whose values count as exact. */
    public static Validation of(Model model, Dataset data, double warmUp, double ahead) {
        return new Validation(Calibration.of(model), data, warmUp, ahead);
    }

    /** Returns the score of each observed column, whose name is followed by {@code @experiment} if there are several. */
    public Map<String, Score> series() {
        return Collections.unmodifiableMap(ValidatedExperiment.scores(experiments));
    }

    /** Returns the unknown initial values as the warm-up gave them. */
    public Map<String, Double> initialValues() {
        return Collections.unmodifiableMap(ValidatedExperiment.initialValues(experiments));
    }

    /** Returns what the user should know before trusting the scores. */
    public List<Warning> warnings() {
        return ValidatedExperiment.warnings(experiments);
    }

    Page page() {
        return ValidationPage.of(experiments, horizon);
    }

    Model model() {
        return model;
    }

    @Override
    public String toString() {
        return series().toString();
    }
}
