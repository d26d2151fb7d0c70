package org.costate.language.internal;

import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.tape.internal.graph.Tape;

/** A model's definition, with its tapes evaluated at the parameters' starts. */
record Elaborated(ModelDefinition model) {
    static Elaborated of(String text) {
        return of(Language.compile(text));
    }

    static Elaborated of(Model model) {
        return new Elaborated(CompiledModel.of(model).definition());
    }

    /** Returns the value of a formula at the initial state, and at this t. */
    static double value(String declarations, String formula, double time) {
        Elaborated model = of(declarations + "\nobserve result = " + formula);
        return model.at(model.model().equations().observed(), time, model.initial())[0];
    }

    double[] initial() {
        return at(model.equations().initialValues(), 0);
    }

    double[] rates(double... states) {
        return at(model.equations().rates(), 0, states);
    }

    /** All signals but t are 0. */
    double[] at(Tape tape, double time, double... states) {
        double[] signals = new double[model.signalCount()];
        signals[ModelDefinition.TIME] = time;
        return tape.evaluate(model.initialParameters(""), signals, states);
    }
}
