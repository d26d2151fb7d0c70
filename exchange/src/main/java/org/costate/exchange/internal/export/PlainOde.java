package org.costate.exchange.internal.export;

import java.util.List;
import java.util.stream.Stream;
import org.costate.core.Model;
import org.costate.core.internal.model.Backend;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Constant;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.TapeCompiler;
import org.costate.tape.internal.graph.Variables;

/** A model that is no more than x' = f(t, x, u, p) and y = g(t, x, u, p). Its noise is left out, as in a simulation. */
record PlainOde(ModelDefinition definition, TapeCompiler compiler) {
    /** Refuses by its line what does not fit this form, in the name of a format. */
    static PlainOde of(Model model, String format) {
        CompiledModel compiled = CompiledModel.of(model);
        Backend.claiming(format, Feature.CONDITIONS, Feature.PROCESS_NOISE)
                .leaving(Feature.Concern.COST)
                .require(compiled.definition());
        return new PlainOde(compiled.definition(), compiled.compiler());
    }

    /** Returns the name of each element of p. */
    List<String> parameterNames() {
        return Stream.of(
                        definition.slots().stream().map(ParameterSlot::name),
                        definition.firsts().stream().map(column -> "first(" + column + ")"),
                        definition.constants().stream().map(Constant::name))
                .flatMap(names -> names)
                .toList();
    }

    /** Returns p, with NaN for what only data gives. */
    double[] parameters() {
        double[] values = definition.initialParameters("");
        for (int i = 0; i < definition.slots().size(); i++) {
            values[i] = definition.slots().get(i).startFromData() == null ? values[i] : Double.NaN;
        }
        return values;
    }

    /** Returns the instant of the initial values, or NaN where that is the first instant of the data. */
    double initialInstant() {
        Tape instant = definition.initialInstant();
        return instant == null ? Double.NaN : instant.evaluate(parameters())[0];
    }

    /** Returns the derivatives with respect to the states, and then to so many inputs. */
    SparseJacobian jacobian(Tape tape, int inputs) {
        return compiler.jacobian(
                tape, new Variables(definition.states().size(), 0, ModelDefinition.FIRST_INPUT, inputs));
    }
}
