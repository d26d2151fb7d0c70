package org.costate.estimation.internal.experiment;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Scheme;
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
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.integration.Trajectory;
import org.costate.ode.internal.transition.StopVisitor;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * Runs a model at its starting values through one experiment.
 *
 * @param stop asked at each instant; once it is true, the simulation ends there with the warning {@link #STOPPED}
 */
public record Simulator(CompiledModel model, Measurements data, BooleanSupplier stop) {
    public static final String STOPPED = "stopped";
    private static final long MOST_VALUES = 200_000_000;
    /** A simulation is never swept again, so it keeps next to none of its steps. */
    private static final long MEMORY_BUDGET = 1 << 20;

    public static Simulator of(Model model, Dataset dataset) {
        CompiledModel compiled = CompiledModel.of(model);
        List<Measurements> experiments = Binding.forSimulation(compiled.definition(), dataset);
        if (experiments.size() != 1) {
            throw new InputException(
                    "the data holds " + experiments.size() + " experiments; simulate each of its experiments()");
        }
        return new Simulator(compiled, experiments.get(0), () -> false);
    }

    public Simulator stoppingWhen(BooleanSupplier condition) {
        return new Simulator(model, data, condition);
    }

    /** Returns instants from the initial one to another, both included, that are this far apart but for the last. */
    public double[] instants(double until, double every) {
        if (!(every > 0 && Double.isFinite(every) && until >= data.start() && Double.isFinite(until))) {
            throw new InputException(Setting.UNTIL + " is " + Numbers.brief(until) + " and " + Setting.EVERY + " is "
                    + Numbers.brief(every)
                    + "; give a positive " + Setting.EVERY + ", and an " + Setting.UNTIL + " from the initial instant, "
                    + Numbers.brief(data.start()) + ", on");
        }
        double steps = Math.ceil((until - data.start()) / every - 1e-9);
        requireRoom(steps);
        double[] instants = new double[(int) steps + 1];
        // In decimal, so that the third instant at 0.1 apart is 0.3.
        BigDecimal start = BigDecimal.valueOf(data.start());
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
        return simulate(stepping, data.instants());
    }

    public Simulation run(Stepping stepping, double[] times) {
        if (data.rowTimes() != null) {
            throw new InputException(
                    "a model with no state is evaluated at the rows of its data; leave out " + Setting.TIMES);
        }
        for (int i = 0; i < times.length; i++) {
            if (!(Double.isFinite(times[i]) && (i == 0 ? times[i] >= data.start() : times[i] > times[i - 1]))) {
                throw new InputException("instant " + (i + 1) + " is " + times[i]
                        + "; give ascending instants from the initial one, " + Numbers.brief(data.start()) + ", on");
            }
        }
        for (Series input : data.inputs()) {
            if (times.length > 0 && times[times.length - 1] > input.times()[input.size() - 1]) {
                throw new InputException(input.place(input.size() - 1) + ": the input " + input.name() + " ends at t = "
                        + Numbers.exact(input.times()[input.size() - 1])
                        + "; give an " + Setting.UNTIL + " no later than that, or more data");
            }
        }
        return simulate(stepping, times);
    }

    private Simulation simulate(Stepping stepping, double[] instants) {
        requireRoom(instants.length);
        ModelDefinition definition = model.definition();
        List<double[]> knots = definition.functions().stream()
                .map(function -> function.start() == null
                        ? new double[] {data.start()}
                        : function.start().times())
                .toList();
        Course course = Course.of(model, data, instants, knots, stepping);
        Context context = course.newContext();
        context.setCoordinates(
                new UnknownLayout(List.of(course), knots).slots(0).starts());
        ModelFormulas formulas = ModelFormulas.of(model);
        Trajectory trajectory =
                new Trajectory(course.method(), context, formulas.initialValues(), new int[0], MEMORY_BUDGET);
        int[] stops = course.grid().stopsAt(instants);
        Recorder recorder = new Recorder(context, new Formula(formulas.observed(), context), stops);
        trajectory.run(recorder);
        List<Warning> warnings = new ArrayList<>(definition.warnings());
        warnings.addAll(data.warnings());
        if (recorder.isDone()) {
            warnings.add(new Warning(
                    STOPPED,
                    "the simulation was stopped after " + recorder.count + " of " + stops.length + " instants"));
        }
        return new SimulatedSeries(
                Arrays.stream(stops, 0, recorder.count)
                        .mapToDouble(course.grid()::clock)
                        .toArray(),
                named(Arrays.stream(recorder.values)
                        .map(series -> series.length == recorder.count ? series : Arrays.copyOf(series, recorder.count))
                        .toArray(double[][]::new)),
                definition.states().isEmpty() ? Optional.empty() : Optional.of(trajectory.scheme()),
                List.copyOf(warnings));
    }

    /** Keeps the states and the observed formulas at some of the stops. */
    private final class Recorder implements StopVisitor {
        private final Context context;
        private final Formula observed;
        private final int[] stops;
        private final double[][] values;
        private final double[] outputs;
        private int count;
        private boolean stopped;

        Recorder(Context context, Formula observed, int[] stops) {
            this.context = context;
            this.observed = observed;
            this.stops = stops;
            values = new double[model.states().size() + observed.size()][stops.length];
            outputs = new double[observed.size()];
        }

        @Override
        public void visit(int index, double[] state) {
            count = index == 0 ? 0 : count;
            if (count < stops.length && stops[count] == index) {
                context.moveToStop(index);
                observed.evaluate(state, outputs);
                for (int i = 0; i < values.length; i++) {
                    values[i][count] = i < state.length ? state[i] : outputs[i - state.length];
                }
                count++;
            }
        }

        @Override
        public boolean isDone() {
            stopped = stopped || (count < stops.length && stop.getAsBoolean());
            return stopped && count < stops.length;
        }
    }

    private Map<String, double[]> named(double[][] values) {
        Map<String, double[]> series = new LinkedHashMap<>();
        List<String> states = model.states();
        states.forEach(state -> series.put(state, values[series.size()]));
        Tape formulas = model.definition().equations().observed();
        List<String> columns = model.observed();
        for (int i = 0; i < columns.size(); i++) {
            String column = columns.get(i);
            int node = formulas.result(i);
            if (!formulas.isLoad(node, Port.STATE)
                    || !states.get(formulas.index(node)).equals(column)) {
                series.put(series.containsKey(column) ? "observed " + column : column, values[states.size() + i]);
            }
        }
        return series;
    }

    private record SimulatedSeries(
            double[] instants, Map<String, double[]> values, Optional<Scheme> scheme, List<Warning> warnings)
            implements Simulation {
        @Override
        public double[] times() {
            return instants.clone();
        }

        @Override
        public List<String> names() {
            return List.copyOf(values.keySet());
        }

        @Override
        public double[] series(String name) {
            double[] series = values.get(name);
            if (series == null) {
                throw new InputException("the simulation has no series named " + name + "; use one of its names()");
            }
            return series.clone();
        }
    }
}
