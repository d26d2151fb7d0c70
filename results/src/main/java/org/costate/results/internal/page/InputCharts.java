package org.costate.results.internal.page;

import java.util.function.Function;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Interpolation;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Measurements;

/** The inputs that drove a model through one experiment, a chart for each. */
final class InputCharts {
    private InputCharts() {}

    /** Adds so many charts at most. The suffix names the experiment, and they zoom with its other charts. */
    static void add(Page page, Model model, Measurements data, String suffix, int most) {
        add(page, model, data, suffix, most, Series::header);
    }

    static void add(
            Page page, Model model, Measurements data, String suffix, int most, Function<Series, String> heading) {
        page.charts(
                "low",
                page.choose(data.inputs(), most, "input").stream()
                        .map(input -> new Chart(
                                        input.name() + suffix,
                                        Axis.time(data.calendar(), input.times()),
                                        Axis.linear(heading.apply(input)))
                                .with(
                                        input.times(),
                                        Layer.of(shape(model, input), input.name(), "measured", input.values()))
                                .linked("time" + suffix))
                        .toList());
    }

    private static Layer.Shape shape(Model model, Series input) {
        Interpolation interpolation = CompiledModel.of(model)
                .definition()
                .inputs()
                .get(model.inputs().indexOf(input.name()))
                .interpolation();
        return interpolation == Interpolation.HOLD ? Layer.Shape.STEPS : Layer.Shape.PATH;
    }
}
