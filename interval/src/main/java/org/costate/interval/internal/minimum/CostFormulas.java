package org.costate.interval.internal.minimum;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.internal.model.Backend;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ConstantInlining;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.estimation.internal.binding.Binding;
import org.costate.interval.Integration;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Decimals;
import org.costate.interval.internal.inclusion.IntervalProgram;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.problem.BoundedMeasurement;
import org.costate.interval.internal.problem.ParameterRanges;
import org.costate.interval.internal.search.Constraints;
import org.costate.interval.internal.search.Predictor;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * The cost of a fit as formulas to enclose: half the square of each measurement's residual, plus the logarithm of its
 *  scale if the unknowns move any {@code sd}. With m observations, formula i is the residual of observation i, and formula
 * m + i that logarithm.
 */
final class CostFormulas {
    private static final Backend BACKEND =
            Backend.claiming("a certificate", Feature.PREDICTED_DEVIATIONS).leaving(Feature.Concern.RUN);

    final Predictor.Plan plan;
    private final ModelDefinition model;
    private final IntervalProgram program;
    private final boolean fitsDeviations;

    /** For each reading, its signals with the measured value as narrow as it can be, so that a zero is one. */
    private final List<Interval[]> signals;

    CostFormulas(Model compiled, Dataset data, Integration integration) {
        ModelDefinition typed = ConstantInlining.of(CompiledModel.of(compiled).definition());
        BACKEND.require(typed);
        ModelDefinition nominal = nominal(typed);
        ParameterRanges.of(nominal, slot -> true);
        this.fitsDeviations = nominal.observations().stream()
                .flatMap(observation -> Stream.ofNullable(observation.deviation()))
                .anyMatch(sd -> nominal.readsRun(sd) || ParameterRanges.varyingIn(nominal, sd).length > 0);
        this.model = nominal.with(draft -> draft.equations = nominal.equations().withObserved(formulas(nominal)));
        this.program = IntervalProgram.of(model.equations().observed());
        Constraints constraints = Constraints.of(model, Binding.forFit(typed, data), 0);
        this.plan = Predictor.Plan.of(constraints, integration);
        this.signals =
                constraints.readings().stream().map(CostFormulas::exactSignals).toList();
        requireFloors(constraints);
    }

    /** A fit takes inputs as exact, an uncertain constant at its start, and no notice of {@code within}. */
    private static ModelDefinition nominal(ModelDefinition model) {
        Graph graph = new Graph();
        Tape none = graph.tape(graph.zero(), graph.zero());
        return model.with(draft -> {
            draft.slots = model.slots().stream()
                    .map(slot -> slot.role() == ParameterSlot.Role.UNCERTAIN ? slot.fixed() : slot)
                    .toList();
            draft.inputs = model.inputs().stream()
                    .map(input -> input.withErrorBounds(null))
                    .toList();
            draft.observations = model.observations().stream()
                    .map(one -> new Observation(one.column(), one.comparison(), one.deviation(), none, one.line()))
                    .toList();
        });
    }

    private Tape formulas(ModelDefinition nominal) {
        Graph graph = new Graph();
        int[] observed = graph.call(nominal.equations().observed(), graph::load);
        int[] results = new int[2 * observed.length];
        for (int index = 0; index < observed.length; index++) {
            Observation observation = nominal.observations().get(index);
            Tape deviation = observation.deviation();
            int sd = deviation == null ? graph.one() : graph.call(deviation, graph::load)[0];
            graph.setLine(observation.line());
            int measured = graph.load(Port.SIGNAL, ModelDefinition.MEASURED);
            int scale = observation.comparison() == Observation.Comparison.RELATIVE
                    ? graph.multiply(sizeOrOne(graph, measured), sd)
                    : sd;
            int difference = observation.comparison() == Observation.Comparison.LOG
                    ? graph.subtract(graph.apply(Operation.LOG, observed[index]), graph.apply(Operation.LOG, measured))
                    : graph.subtract(observed[index], measured);
            results[index] = graph.divide(difference, scale);
            results[observed.length + index] = fitsDeviations ? graph.apply(Operation.LOG, scale) : graph.zero();
        }
        return graph.tape(results);
    }

    private static int sizeOrOne(Graph graph, int node) {
        return graph.select(
                graph.apply(Operation.EQUAL, node, graph.zero()), graph.one(), graph.apply(Operation.ABS, node));
    }

    private static Interval[] exactSignals(BoundedMeasurement reading) {
        Interval[] exact = reading.signals().clone();
        exact[ModelDefinition.MEASURED] = Decimals.written(reading.series().values()[reading.index()]);
        return exact;
    }

    /** Where an sd may reach 0, its logarithm has no floor, and no box could be ruled out. */
    private void requireFloors(Constraints constraints) {
        double[] floors = floors(constraints.sides().ranges());
        for (int number = 0; number < floors.length; number++) {
            if (!Double.isFinite(floors[number])) {
                Observation observation = model.observations()
                        .get(constraints.readings().get(number).observation());
                throw model.text()
                        .error(
                                observation.line(),
                                "a certificate needs an sd that stays above some positive number, whatever the states are."
                                        + " Write it as in `sd a + b*abs(" + observation.column()
                                        + ")`, and give a range such as [1e-4, 1] to a.");
            }
        }
    }

    Interval[] signals(int number) {
        return signals.get(number);
    }

    /** Returns the formula for the logarithm of an observation's scale, or -1 if that is no part of the cost. */
    int logarithm(int observation) {
        return fitsDeviations ? model.observations().size() + observation : -1;
    }

    /** Returns the least that the logarithm of each reading adds on a box. */
    double[] floors(Interval[] box) {
        Constraints constraints = plan.constraints();
        Interval[] anyStates =
                Collections.nCopies(model.states().size(), Interval.ENTIRE).toArray(Interval[]::new);
        Valuation values = program.valuation();
        double[] floors = new double[signals.size()];
        for (int number = 0; number < floors.length; number++) {
            int formula = logarithm(constraints.readings().get(number).observation());

            if (formula >= 0) {
                values.evaluate(
                        constraints.parameters(constraints.experimentOf()[number], box),
                        signals.get(number),
                        anyStates);
                floors[number] = values.lower(model.equations().observed().result(formula));
            }
        }
        return floors;
    }
}
