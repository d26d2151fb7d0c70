package org.costate.estimation.internal.experiment;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;

/** A model's formulas apart from its rates, with their derivatives and kernels. Threads share them. */
public final class ModelFormulas {
    private final Differentiable initialValues;
    private final Differentiable observed;
    private final Differentiable reports;
    private final Map<Tape, Differentiable> noises = new HashMap<>();

    private ModelFormulas(CompiledModel model) {
        ModelDefinition definition = model.definition();
        Variables all = definition.variables();
        Variables stateless = new Variables(0, all.parameters(), all.firstSignal(), 0);
        initialValues = new Differentiable(definition.equations().initialValues(), stateless, model.compiler());
        observed = new Differentiable(definition.equations().observed(), all, model.compiler());
        reports = new Differentiable(definition.equations().reports(), stateless, model.compiler());
        for (Observation observation : definition.observations()) {
            for (NoiseParameter parameter : NoiseParameter.values()) {
                Tape tape = parameter.of(observation);
                if (tape != null && !noises.containsKey(tape)) {
                    noises.put(
                            tape,
                            new Differentiable(tape, definition.readsRun(tape) ? all : stateless, model.compiler()));
                }
            }
        }
    }

    public static ModelFormulas of(CompiledModel model) {
        return model.derivations().of(ModelFormulas.class, () -> new ModelFormulas(model));
    }

    public Differentiable initialValues() {
        return initialValues;
    }

    Differentiable observed() {
        return observed;
    }

    Differentiable reports() {
        return reports;
    }

    /** Returns the formula of a {@link NoiseParameter}. It has derivatives for the states only if it reads the run. */
    Differentiable ofNoise(Tape tape) {
        return Objects.requireNonNull(noises.get(tape));
    }
}
