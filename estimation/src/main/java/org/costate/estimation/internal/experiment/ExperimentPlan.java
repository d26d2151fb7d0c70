package org.costate.estimation.internal.experiment;

import java.util.Arrays;
import java.util.List;
import org.costate.core.InputException;
import org.costate.core.Parameter;
import org.costate.core.Stepping;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.ode.internal.control.Method;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.DoseRecord;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.ode.internal.dynamics.Protocol;
import org.costate.tape.internal.graph.Tape;

/**
 * One experiment as a model runs through it, whatever is then done with the result. Immutable.
 *
 * @param known the parameter port after its slots: the value of each {@code first(column)}, then the constants
 */
public record ExperimentPlan(CompiledModel model, Measurements data, Grid grid, Method method, double[] known) {
    /**
     * Lays out the run up to the last instant wanted.
     *
     * @param knots the instants of each unknown function's knots
     */
    public static ExperimentPlan of(
            CompiledModel model, Measurements data, double[] wanted, List<double[]> knots, Stepping stepping) {
        ModelDefinition definition = model.definition();
        List<DoseRecord> doses =
                data.regimen().records(data.start(), wanted.length == 0 ? data.start() : wanted[wanted.length - 1]);
        Grid grid =
                new Grid(definition, new Protocol(data.start(), data.inputs(), doses), wanted, knots, data.rowTimes());
        double[] known = Arrays.copyOfRange(
                definition.parametersUnder(data.name(), data.conditions()),
                definition.slots().size(),
                definition.parameterCount());
        for (int i = 0; i < definition.firsts().size(); i++) {
            known[i] = data.firsts()[i];
            if (Double.isNaN(known[i])) {
                known[i] = grid.coefficient(
                        0, model.inputs().indexOf(definition.firsts().get(i)), 0);
            }
        }

        return new ExperimentPlan(model, data, grid, new Method(model, stepping, grid), known);
    }

    public ModelDefinition definition() {
        return model.definition();
    }

    /** Returns the stop at which each sample of a series was taken. */
    public int[] stopsOf(Series series) {
        return data.regimen().stopsOf(series, grid);
    }

    public Context newContext() {
        return new Context(definition(), grid, known, method.dynamics().extraSignals());
    }

    /** Returns the parameter port for these coordinates. */
    public double[] values(double[] coordinates) {
        int slots = definition().slots().size();
        double[] values = Arrays.copyOf(coordinates, slots + known.length);
        System.arraycopy(known, 0, values, slots, known.length);
        return values;
    }

    /** Returns a slot's parameter, with its start taken from this experiment's data if the model says so. */
    public Parameter parameter(ParameterSlot slot) {
        Tape fromData = slot.startFromData();
        if (fromData == null) {
            return slot.parameter();
        }
        try {
            return slot.parameter().withStart(fromData.evaluate(values(new double[0]))[0]);
        } catch (InputException refusal) {
            throw definition().text().error(slot.line(), String.valueOf(refusal.getMessage()), refusal);
        }
    }
}
