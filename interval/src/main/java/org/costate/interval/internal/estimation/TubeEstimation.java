package org.costate.interval.internal.estimation;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ConstantInlining;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Experiments;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.interval.Box;
import org.costate.interval.Integration;
import org.costate.interval.Interval;
import org.costate.interval.Limits;
import org.costate.interval.Outcome;
import org.costate.interval.Tube;
import org.costate.interval.internal.flow.Obstacle;
import org.costate.interval.internal.flow.ValidatedModel;
import org.costate.interval.internal.flow.Warp;
import org.costate.interval.internal.problem.BoundedMeasurement;
import org.costate.interval.internal.problem.EnclosedExperiment;
import org.costate.interval.internal.problem.ParameterRanges;
import org.costate.interval.internal.problem.SegmentGrid;
import org.costate.interval.internal.search.SearchBudget;

/** A model and one experiment, checked and ready to have their states enclosed. */
public final class TubeEstimation {
    private final ModelDefinition model;
    private final Dataset dataset;
    private final EnclosedExperiment experiment;
    private final ValidatedModel dynamics;

    public TubeEstimation(Model compiled, Dataset data, Integration integration) {
        this.model = ConstantInlining.of(CompiledModel.of(compiled).definition());
        if (model.states().isEmpty()) {
            throw model.text()
                    .error(
                            0,
                            "the model has no state to enclose. Use invert for its parameters, or image for its reports.");
        }
        Equations equations = model.equations();
        int[] varying =
                ParameterRanges.varyingInRun(model, equations.rates(), equations.initialValues(), equations.observed());
        Interval[] ranges = ParameterRanges.of(model, slot -> Arrays.binarySearch(varying, slot) >= 0);
        List<Measurements> experiments = Binding.forSimulation(model, data);
        if (experiments.size() > 1) {
            throw new InputException("the data holds " + experiments.size()
                    + " experiments, and a tube belongs to one; enclose each by itself");
        }
        this.dataset = data;
        this.experiment = EnclosedExperiment.allOf(model, experiments, ranges).get(0);
        this.dynamics =
                ValidatedModel.of(model, experiment.parameters(), integration).withWarps(Warp.allOf(model, ranges));
    }

    /** Returns the instants of the observed series or, with none, those of the inputs. */
    public double[] dataInstants() {
        Measurements data = experiment.data();
        double[] instants = (experiment.readings().isEmpty() ? data.inputs() : data.observed())
                .stream()
                        .flatMapToDouble(series -> DoubleStream.of(series.times()))
                        .filter(time -> time >= data.start() && time <= data.end())
                        .sorted()
                        .distinct()
                        .toArray();
        if (instants.length == 0) {
            throw new InputException("no data gives the instants to enclose the states at; name a data file, or give"
                    + " the instants with " + Setting.UNTIL + " and " + Setting.EVERY);
        }
        return instants;
    }

    /** Encloses the states at these instants. */
    public Tube run(double[] times, boolean smoothing, Limits limits) {
        checkOrder(times);
        double last = times[times.length - 1];
        EnclosedExperiment driven = drivenUntil(last);
        SearchBudget budget = new SearchBudget(limits);
        boolean looksAhead = smoothing && !experiment.readings().isEmpty();
        SegmentGrid schedule = new SegmentGrid(
                driven, times, looksAhead ? Math.max(last, experiment.data().end()) : last);
        int[] outputs = Arrays.stream(times).mapToInt(schedule::indexOf).toArray();
        List<PartialTube> parts = parts(schedule, outputs, looksAhead, budget);
        List<Box> boxes = Arrays.stream(Splitting.hull(parts))
                .takeWhile(box -> Arrays.stream(box).allMatch(Interval::isBounded))
                .map(box -> new Box(model.states(), List.of(box)))
                .toList();
        List<Double> enclosed = Arrays.stream(times).limit(boxes.size()).boxed().toList();
        PartialTube shortest = Collections.min(parts, Comparator.comparingInt(PartialTube::reach));
        if (boxes.size() < shortest.reach()) {
            return new Tube(Outcome.INCONSISTENT, blame(parts), model.states(), enclosed, boxes);
        }
        Obstacle obstacle = shortest.obstacle();
        if (!budget.reason().isEmpty() || (boxes.size() < times.length && obstacle != null)) {
            String cause = budget.reason().isEmpty() && obstacle != null
                    ? obstacle.describe(model.text())
                    : "it stopped because " + budget.reason();
            return new Tube(
                    Outcome.STOPPED, cause + ". The bounds that are given still hold", model.states(), enclosed, boxes);
        }
        Outcome outcome = boxes.size() == times.length ? Outcome.COMPLETE : Outcome.STOPPED;
        String message = "the states are enclosed at " + boxes.size() + " of " + times.length + " instants";
        return new Tube(outcome, message, model.states(), enclosed, boxes);
    }

    /** Smoothing splits the ranges in its own way. The causal bounds come first, so that it is never the wider. */
    private List<PartialTube> parts(SegmentGrid schedule, int[] outputs, boolean smoothing, SearchBudget budget) {
        List<PartialTube> causal =
                new Splitting(new SweepPlan(experiment, dynamics, schedule, outputs, false), budget).parts();
        if (!smoothing || budget.shouldStop()) {
            return causal;
        }
        Interval[][] tube = Splitting.hull(causal);
        List<PartialTube> smooth =
                new Splitting(new SweepPlan(experiment, dynamics, schedule, outputs, true), budget).parts();
        smooth.forEach(part -> part.narrowBy(tube));
        return smooth;
    }

    private void checkOrder(double[] times) {
        if (times.length == 0) {
            throw new InputException("there is no instant to enclose the states at; give at least one");
        }
        double start = experiment.data().start();
        for (int index = 0; index < times.length; index++) {
            boolean ordered = index == 0 ? times[0] >= start : times[index] > times[index - 1];
            if (!ordered || !Double.isFinite(times[index])) {
                throw new InputException("the instant " + times[index] + " is out of place; give finite instants that"
                        + " ascend from the initial one, " + Numbers.exact(start));
            }
        }
    }

    /**
     * Returns the experiment with inputs that reach an instant. The end of a window cuts the inputs too, which bends
     * the last piece of a cubic, so past the measurements they are read afresh from all the data.
     */
    private EnclosedExperiment drivenUntil(double last) {
        EnclosedExperiment driven = experiment;
        if (last > experiment.data().end()
                && Experiments.in(dataset).get(0).to() != null
                && !experiment.inputs().isEmpty()) {
            Measurements longer = Binding.forSimulation(model, dataset.to(Double.toString(last)))
                    .get(0);
            if (longer.start() != experiment.data().start()) {
                throw new InputException(
                        "the window holds no measurement to start from; move " + Setting.TO + " later");
            }
            driven = experiment.withInputs(longer.inputs());
        }
        for (Series input : driven.inputs()) {
            double end = input.times()[input.size() - 1];
            if (last > end) {
                throw new InputException(input.place(input.size() - 1) + ": the input " + input.name() + " ends at t = "
                        + Numbers.exact(end) + "; ask for no later instant, or give more data");
            }
        }
        return driven;
    }

    private static String blame(List<PartialTube> parts) {
        String last = parts.stream()
                .flatMap(part -> Stream.ofNullable(part.culprit()))
                .max(Comparator.comparingDouble(BoundedMeasurement::time))
                .map(reading -> ". The last were ruled out at " + reading.describe())
                .orElse("");
        return "no trajectory from the ranges agrees with the data" + last
                + ". Check the data and the ranges, or give a wider bound after \"within\"";
    }
}
