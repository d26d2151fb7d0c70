package org.costate.language.internal;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.costate.core.InputException;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.service.FormulaReader;
import org.costate.tape.internal.graph.Tape;

/** Reads a formula as the one observation of a model whose inputs are its names. */
public final class LoneFormulas implements FormulaReader {
    @Override
    public ToDoubleFunction<double[]> read(String formula, List<String> names) {
        ModelDefinition model = compile((names.isEmpty() ? "" : "input " + String.join(", ", names))
                + "\nobserve value = " + formula.replaceAll("\\R", " "));
        if (!model.firsts().isEmpty()
                || !model.delays().isEmpty()
                || model.observations().size() > 1) {
            throw new InputException("a formula here reads only one row; write first and delay in the model");
        }
        Tape tape = model.equations().observed();
        double[] parameters = model.initialParameters("");
        return values -> {
            double[] signals = new double[model.signalCount()];
            System.arraycopy(values, 0, signals, ModelDefinition.FIRST_INPUT, values.length);
            return tape.evaluate(parameters, signals)[0];
        };
    }

    private static ModelDefinition compile(String text) {
        try {
            return Language.compile(text).definition();
        } catch (InputException mistake) {
            // The place, and the line that is shown after the message, are those of a text that the user never saw.
            throw new InputException(
                    String.valueOf(mistake.getMessage()).replaceFirst("(?s)^model[:\\d]*: ([^\n]*).*", "$1"), mistake);
        }
    }
}
