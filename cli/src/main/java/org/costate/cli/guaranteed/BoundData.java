package org.costate.cli.guaranteed;

import java.util.List;
import java.util.function.BiFunction;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.estimation.internal.binding.Measurements;

/** A model, its data, and that data matched to the model. */
public record BoundData(Model model, Dataset data, List<Measurements> experiments) {
    public static BoundData of(
            Model model, Dataset data, BiFunction<ModelDefinition, Dataset, List<Measurements>> binding) {
        return new BoundData(model, data, binding.apply(CompiledModel.of(model).definition(), data));
    }
}
