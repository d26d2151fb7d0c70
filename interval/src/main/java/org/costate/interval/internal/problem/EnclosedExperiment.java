package org.costate.interval.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.costate.core.InputException;
import org.costate.core.internal.model.Constant;
import org.costate.core.internal.model.GivenValue;
import org.costate.core.internal.model.Input;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Decimals;
import org.costate.interval.internal.inclusion.Grade;
import org.costate.interval.internal.inclusion.IntervalProgram;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/** One experiment: its inputs, its measurements in the order of time, and the ranges of the model's parameters. */
public final class EnclosedExperiment {
    private final ModelDefinition model;
    private final Measurements data;
    private final List<Series> samples;
    private final List<InputEnclosure> inputs = new ArrayList<>();
    private final Interval[] parameters;
    private final List<BoundedMeasurement> readings = new ArrayList<>();

    private EnclosedExperiment(
            ModelDefinition model,
            Measurements data,
            List<Series> samples,
            Interval[] ranges,
            @Nullable EnclosedExperiment leader) {
        this.model = model;
        this.data = data;
        this.samples = samples;
        this.parameters = ranges.clone();
        for (int input = 0; input < model.inputs().size(); input++) {
            inputs.add(new InputEnclosure(samples.get(input), model.inputs().get(input)));
        }
        for (int first = 0; first < model.firsts().size(); first++) {
            parameters[model.slots().size() + first] = first(first);
        }
        for (int element = model.firstConstant(); element < parameters.length; element++) {
            parameters[element] = IntervalProgram.evaluate(condition(element), Valuation.NONE)[0];
        }
        for (int index = 0; index < model.slots().size(); index++) {
            ParameterSlot slot = model.slots().get(index);
            Tape start = slot.startFromData();
            if (slot.role() == ParameterSlot.Role.FIXED && start != null) {
                // As in a fit, a value that the experiments share comes from the data of the first.
                parameters[index] = leader == null || slot.perExperiment()
                        ? IntervalProgram.evaluate(start, parameters)[0]
                        : leader.parameters[index];
            }
        }
        for (int observation = 0; observation < data.observed().size(); observation++) {
            read(observation);
        }
        readings.sort(Comparator.comparingDouble(BoundedMeasurement::time));
    }

    /** Encloses some experiments; {@code ranges} is from {@link ParameterRanges#of}. */
    public static List<EnclosedExperiment> allOf(
            ModelDefinition model, List<Measurements> experiments, Interval[] ranges) {
        List<EnclosedExperiment> all = new ArrayList<>();
        for (Measurements data : experiments) {
            all.add(new EnclosedExperiment(model, data, data.inputs(), ranges, all.isEmpty() ? null : all.get(0)));
        }
        return List.copyOf(all);
    }

    /** Returns a parameter port that holds those of all these experiments. */
    public static Interval[] hullOf(List<EnclosedExperiment> experiments) {
        Interval[] hull = experiments.get(0).parameters();
        for (EnclosedExperiment experiment : experiments) {
            Arrays.setAll(hull, element -> hull[element].hull(experiment.parameters[element]));
        }
        return hull;
    }

    /** Returns this experiment, alone, with inputs that go on for longer. */
    public EnclosedExperiment withInputs(List<Series> longer) {
        return new EnclosedExperiment(model, data, longer, parameters, null);
    }

    private Interval first(int index) {
        if (!Double.isNaN(data.firsts()[index])) {
            return Decimals.around(data.firsts()[index]);
        }
        List<String> names = model.inputs().stream().map(Input::name).toList();
        return inputs.get(names.indexOf(model.firsts().get(index))).at(Moment.nearest(data.start()));
    }

    /** Returns the value here of a constant per experiment. Binding has refused one that has none. */
    private Tape condition(int element) {
        Constant constant = model.constants().get(element - model.firstConstant());
        Double cell = data.conditions().get(constant.name());
        return cell == null ? Objects.requireNonNull(constant.valueIn(data.name())) : literal(cell);
    }

    /** Returns an element of the parameter port as it was typed, or null if it is unknown or comes from a series. */
    @Nullable
    Tape typed(int element) {
        if (element >= model.slots().size()) {
            return element < model.firstConstant() ? null : condition(element);
        }
        ParameterSlot slot = model.slots().get(element);
        if (slot.role() != ParameterSlot.Role.FIXED || slot.startFromData() != null) {
            return null;
        }
        return slot.typedStart() == null ? literal(slot.parameter().start()) : slot.typedStart();
    }

    /** Returns the initial instant as it was typed. */
    Tape typedStart() {
        return model.initialInstant() == null ? literal(data.start()) : model.initialInstant();
    }

    private static Tape literal(double value) {
        Graph graph = new Graph();
        return graph.tape(GivenValue.of(value).node(graph));
    }

    private void read(int number) {
        Observation observation = model.observations().get(number);
        Series series = data.observed().get(number);
        series.requirePlain("guaranteed methods");
        if (series.size() == 0) {
            return;
        }
        Tape bounds = observation.errorBounds();
        if (bounds == null) {
            throw model.text()
                    .error(
                            observation.line(),
                            "the series " + observation.column()
                                    + " has no bound on its error, which guaranteed methods"
                                    + " need. Add \": within BOUND\" to this statement.");
        }
        Valuation values = IntervalProgram.of(bounds).valuation();
        for (int index = 0; index < series.size(); index++) {
            if (Double.isInfinite(series.times()[index])) {
                throw new InputException(
                        series.place(index) + ": guaranteed methods cannot take a value at rest; leave out this row.");
            }
            Interval[] signals = signals(Moment.nearest(series.times()[index]));
            Interval measured = Decimals.around(series.values()[index]);
            signals[ModelDefinition.MEASURED] = measured;
            values.evaluate(parameters, signals, Valuation.NONE);
            Interval least = measured.subtract(values.value(bounds.result(1)));
            Interval most = measured.subtract(values.value(bounds.result(0)));
            if (!(values.lower(bounds.result(0)) <= values.upper(bounds.result(1)))) {
                throw model.text()
                        .error(
                                observation.line(),
                                "for the value at " + series.place(index) + ", \"within\" allows no error at all. Give"
                                        + " a bound that is defined and not negative, such as 0.05*abs(measured).");
            }
            boolean sure = values.grade(bounds.results()) > Grade.PARTIAL && least.upper() <= most.lower();
            Interval certain = sure ? Interval.of(least.upper()).hull(Interval.of(most.lower())) : Interval.EMPTY;
            readings.add(new BoundedMeasurement(
                    number, series, index, signals, Interval.of(least.lower(), most.upper()), certain));
        }
    }

    Interval[] signals(Moment instant) {
        Interval[] signals = new Interval[model.signalCount()];
        double[] rowTimes = data.rowTimes();
        signals[ModelDefinition.TIME] =
                rowTimes == null ? instant.enclosure() : Decimals.written(rowTimes[(int) instant.time()]);
        for (int input = 0; input < inputs.size(); input++) {
            signals[ModelDefinition.FIRST_INPUT + input] = inputs.get(input).at(instant);
        }
        return signals;
    }

    public ModelDefinition model() {
        return model;
    }

    public Measurements data() {
        return data;
    }

    /** Returns the samples of each input. */
    public List<Series> inputs() {
        return samples;
    }

    /** Returns the whole parameter port, in a new array. */
    public Interval[] parameters() {
        return parameters.clone();
    }

    public List<BoundedMeasurement> readings() {
        return Collections.unmodifiableList(readings);
    }

    InputEnclosure.Piece[] piecesAfter(double instant) {
        return inputs.stream().map(input -> input.after(instant)).toArray(InputEnclosure.Piece[]::new);
    }
}
