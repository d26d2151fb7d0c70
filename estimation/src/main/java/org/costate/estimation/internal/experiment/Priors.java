package org.costate.estimation.internal.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.costate.core.Parameter;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.core.internal.model.Prior;
import org.costate.core.internal.text.Numbers;
import org.costate.estimation.internal.noise.PriorDensity;
import org.costate.estimation.internal.objective.ResidualSource.ParameterPrior;

/**
 * The priors of a problem, one for each experiment's copy of a parameter.
 *
 * @param parameters all of them, with their bounds narrowed to what their priors allow
 */
record Priors(List<Parameter> parameters, List<ParameterPrior> terms) {
    static Priors of(ModelDefinition model, UnknownLayout layout, int experiments) {
        List<Parameter> parameters = new ArrayList<>(layout.unknowns());
        List<ParameterPrior> terms = new ArrayList<>();
        for (int index = 0; index < model.slots().size(); index++) {
            ParameterSlot slot = model.slots().get(index);
            int copies = !counts(slot) ? 0 : slot.perExperiment() ? experiments : 1;
            for (int experiment = 0; experiment < copies; experiment++) {
                int k = layout.slots(experiment).parameterOf(index);
                terms.add(cutOff(model, slot, k, parameters));
            }
        }
        return new Priors(List.copyOf(parameters), List.copyOf(terms));
    }

    /** Tells whether a slot has a prior that matters, which that of a known value does not. */
    static boolean counts(ParameterSlot slot) {
        return slot.prior() != null
                && slot.role() == ParameterSlot.Role.UNKNOWN
                && slot.parameter().lower() < slot.parameter().upper();
    }

    /** Narrows the bounds of parameter k, and returns its prior within them. */
    private static ParameterPrior cutOff(ModelDefinition model, ParameterSlot slot, int k, List<Parameter> parameters) {
        Prior prior = Objects.requireNonNull(slot.prior());
        PriorDensity density = PriorDensity.of(prior);
        Parameter given = parameters.get(k);
        String subject = "the " + prior.kind().name().toLowerCase(Locale.ROOT) + " prior of " + given.name();
        double lower = Math.max(given.lower(), density.lower());
        double upper = Math.min(given.upper(), density.upper());
        double logMass = lower < upper ? density.logMass(lower, upper) : Double.NaN;
        if (!Double.isFinite(logMass)) {
            throw model.text()
                    .error(
                            slot.line(),
                            subject + " gives no weight to the values within its bounds; change one of the two");
        }
        double start = given.start();
        if (start < lower || start > upper || (start == 0 && density.isLogarithmic())) {
            throw model.text()
                    .error(
                            slot.line(),
                            subject + " excludes its start, " + Numbers.brief(start) + "; give a start "
                                    + (Double.isFinite(upper)
                                            ? "between " + Numbers.brief(lower) + " and " + Numbers.brief(upper)
                                            : "above " + Numbers.brief(lower)));
        }
        Parameter narrowed = Parameter.of(given.name(), start, lower, upper);
        parameters.set(k, given.isLogarithmic() || density.isLogarithmic() ? narrowed.withLogScale() : narrowed);
        return new ParameterPrior(k, density, logMass);
    }
}
