package org.costate.estimation.internal.experiment;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Simulation;
import org.costate.core.Stepping;
import org.costate.core.Warning;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.binding.Samples;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.tape.internal.graph.Lazy;

/**
 * Runs a model at its starting values through one experiment.
 *
 * @param stop asked at each instant; once it is true, the simulation ends there with the warning {@link #STOPPED}
 * @param shown the series to give, each with its observed column; if there is none, the states and the observations
 */
public record Simulator(
        CompiledModel model, Measurements data, BooleanSupplier stop, Map<String, String> shown, Resets resets) {
    public static final String STOPPED = "stopped";
    private static final long MOST_VALUES = 200_000_000;
    /** A simulation is never swept again, so it keeps next to none of its steps. */
    private static final long MEMORY_BUDGET = 1 << 20;

    public Simulator(CompiledModel model, Measurements data, BooleanSupplier stop) {
        this(model, data, stop, Map.of(), Resets.NONE);
    }

    public static Simulator of(Model model, Dataset dataset) {
        CompiledModel compiled = CompiledModel.runnable(model);
        List<Measurements> experiments = Binding.forSimulation(compiled.definition(), dataset);
        if (experiments.size() != 1) {
            throw new InputException(
                    "the data holds " + experiments.size() + " experiments; simulate each of its experiments()");
        }
        return new Simulator(compiled, experiments.get(0), () -> false);
    }

    /** Returns the name that a simulation gives to the formula which is compared with a column. */
    public static String nameOf(String column, Simulation simulation) {
        return simulation.names().contains("observed " + column) ? "observed " + column : column;
    }

    public Simulator stoppingWhen(BooleanSupplier condition) {
        return new Simulator(model, data, condition, shown, resets);
    }

    public Simulator showing(Map<String, String> series) {
        return new Simulator(model, data, stop, series, resets);
    }

    public Simulator resetting(Resets changes) {
        return new Simulator(model, data, stop, shown, changes);
    }

    /** Returns the simulator of another model with the same inputs. */
    public Simulator running(CompiledModel other) {
        return new Simulator(other, data, stop, shown, resets);
    }

    /** Returns instants from one to another, both included, that are this far apart but for the last. */
    public double[] instants(double from, double until, double every) {
        if (!(every > 0 && Double.isFinite(every) && until >= from && Double.isFinite(until))) {
            throw new InputException(Setting.UNTIL + " is " + Numbers.brief(until) + " and " + Setting.EVERY + " is "
                    + Numbers.brief(every)
                    + "; give a positive " + Setting.EVERY + ", and an " + Setting.UNTIL + " from the initial instant, "
                    + Numbers.brief(from) + ", on");
        }
        double steps = Math.ceil((until - from) / every - 1e-9);
        requireRoom(steps);
        double[] instants = new double[(int) steps + 1];
        // In decimal, so that the third instant at 0.1 apart is 0.3.
        BigDecimal start = BigDecimal.valueOf(from);
        BigDecimal gap = BigDecimal.valueOf(every);
        Arrays.setAll(
                instants,
                i -> i == steps
                        ? until
                        : start.add(gap.multiply(BigDecimal.valueOf(i))).doubleValue());
        return instants;
    }

    private void requireRoom(double instants) {
        if (instants * (1 + model.states().size() + model.observed().size()) > MOST_VALUES) {
            throw new InputException("the simulation would give more than " + MOST_VALUES + " numbers; take a longer "
                    + Setting.EVERY + ", or a shorter span");
        }
    }

    public Simulation run(Stepping stepping) {
        if (data.instants().length == 0) {
            throw model.definition()
                    .text()
                    .error(0, "there is no instant to simulate at; give a data file, or " + Setting.TIMES);
        }
        return simulate(stepping, data.instants(), data.instants(), this::sampledStops);
    }

    /** Simulates at some ascending stops of a plan with this data and its instants. */
    public Simulation run(ExperimentPlan plan, int[] stops) {
        double[] times = Arrays.stream(stops)
                .mapToDouble(plan.grid()::stop)
                .map(time -> time == Grid.FAR ? Double.POSITIVE_INFINITY : time)
                .toArray();
        return simulate(plan.method().stepping(), data.instants(), times, same -> stops);
    }

    public Simulation run(Stepping stepping, double[] times) {
        if (data.rowTimes() != null) {
            throw new InputException(
                    "a model with no state is evaluated at the rows of its data; leave out " + Setting.TIMES);
        }
        for (int i = 0; i < times.length; i++) {
            if (!(i == 0 ? times[i] >= data.start() : times[i] > times[i - 1])) {
                throw new InputException("instant " + (i + 1) + " is " + times[i]
                        + "; give ascending instants from the initial one, " + Numbers.brief(data.start()) + ", on");
            }
        }
        double last = Arrays.stream(times).filter(Double::isFinite).max().orElse(data.start());
        for (Series input : data.inputs()) {
            if (last > input.times()[input.size() - 1]) {
                throw new InputException(input.place(input.size() - 1) + ": the input " + input.name() + " ends at t = "
                        + Numbers.exact(input.times()[input.size() - 1])
                        + "; give an " + Setting.UNTIL + " no later than that, or more data");
            }
        }
        return simulate(stepping, times, times, plan -> plan.grid().stopsAt(times));
    }

    /** Simulates at some instants, given which of the stops at each is meant. */
    private Simulation simulate(
            Stepping stepping, double[] wanted, double[] instants, Function<ExperimentPlan, int[]> choice) {
        requireRoom(instants.length);
        ModelDefinition definition = model.definition();
        List<double[]> knots = definition.functions().stream()
                .map(function -> function.start() == null
                        ? new double[] {data.start()}
                        : function.start().times())
                .toList();
        double[] onGrid = Samples.distinct(
                List.of(wanted, resets.instants()), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        ExperimentPlan plan = ExperimentPlan.of(model, data, onGrid, knots, stepping);
        UnknownLayout layout = new UnknownLayout(List.of(plan), knots);
        Outputs outputs =
                shown.isEmpty() ? Outputs.of(model) : Outputs.of(model).only(shown);
        int[] stops = choice.apply(plan);
        SimulatedRun run = new SimulatedRun(plan, layout.slots(0).starts(), outputs, stops, new int[0], MEMORY_BUDGET)
                .with(resets, plan);
        double[][] values = run.values(stop);
        int count = run.count();
        List<Warning> warnings = new ArrayList<>(definition.warnings());
        warnings.addAll(data.warnings());
        if (count < stops.length) {
            warnings.add(new Warning(
                    STOPPED, "the simulation was stopped after " + count + " of " + stops.length + " instants"));
        }
        return new SimulatedSeries(
                data.rowTimes() == null
                        ? Arrays.copyOf(instants, count)
                        : Arrays.stream(stops, 0, count)
                                .mapToDouble(plan.grid()::clock)
                                .toArray(),
                outputs.named(series -> values[series]),
                new Lazy<>(() -> sensitivities(plan, layout, outputs, Arrays.copyOf(stops, count))),
                run.occurrences(),
                definition.states().isEmpty() ? Optional.empty() : Optional.of(run.scheme()),
                run.counts(),
                List.copyOf(warnings));
    }

    /** Returns the stops of the data's own instants. Where rows and doses share one, it is that of the last sample. */
    private int[] sampledStops(ExperimentPlan plan) {
        int[] stops = plan.grid().stopsAt(data.instants());
        if (data.regimen().rows().isEmpty()) {
            return stops;
        }
        Map<Double, Integer> sampled = new HashMap<>();
        for (Series all :
                data.hasMeasurements() ? data.observed() : data.regimen().others()) {
            Series series = Samples.within(all, data.instants()[0], data.instants()[stops.length - 1]);
            int[] own = plan.stopsOf(series);
            for (int i = 0; i < own.length; i++) {
                sampled.merge(series.times()[i], own[i], Math::max);
            }
        }
        Arrays.setAll(stops, i -> sampled.getOrDefault(data.instants()[i], stops[i]));
        return stops;
    }

    private Map<String, Map<String, double[]>> sensitivities(
            ExperimentPlan plan, UnknownLayout layout, Outputs outputs, int[] stops) {
        int[] free = IntStream.range(0, layout.unknowns().size())
                .filter(layout::isInitiallyFree)
                .toArray();
        requireRoom((double) stops.length * free.length);
        int[] coordinates = layout.slots(0).movingWith(free);
        long memoryBudget = plan.method().stepping().memoryBudget();
        double[][][] tangents = new SimulatedRun(
                        plan, layout.slots(0).starts(), outputs, stops, coordinates, memoryBudget)
                .with(resets, plan)
                .tangents();
        return outputs.named(series -> {
            Map<String, double[]> byParameter = new LinkedHashMap<>();
            for (int k = 0; k < coordinates.length; k++) {
                byParameter.put(
                        layout.unknowns()
                                .get(layout.slots(0).parameterOf(coordinates[k]))
                                .name(),
                        tangents[series][k]);
            }
            return byParameter;
        });
    }
}
