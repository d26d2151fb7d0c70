package org.costate.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.Scheme;
import org.costate.core.StepCounts;
import org.costate.core.Stepping;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Series;
import org.costate.language.internal.Language;
import org.costate.ode.internal.control.Method;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.DoseRecord;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.ode.internal.dynamics.Protocol;
import org.costate.ode.internal.integration.Trajectory;
import org.costate.ode.internal.transition.StopVisitor;
import org.costate.tape.internal.graph.Variables;

/** A model that is run to some instants, with the gradient of a weighted sum of its states found in each possible way. */
public final class Run {
    private final ModelDefinition model;
    private final Context context;
    private final Trajectory trajectory;
    private final int[] stops;
    private final int size;
    private final double[] start;

    public Run(String text, Stepping stepping, double... times) {
        this(text, stepping, List.of(), List.of(), times);
    }

    public Run(String text, Stepping stepping, List<Series> inputs, List<DoseRecord> doses, double... times) {
        CompiledModel compiled = Language.compile(text);
        model = compiled.definition();
        Grid grid = new Grid(model, new Protocol(0, inputs, doses), times, List.of(), null);
        Method method = new Method(compiled, stepping, grid);
        context = new Context(
                model,
                grid,
                Arrays.copyOfRange(model.initialParameters(""), model.slots().size(), model.parameterCount()),
                method.dynamics().extraSignals());
        int slots = model.slots().size();
        Differentiable initialValues = new Differentiable(
                model.equations().initialValues(), new Variables(0, slots, 0, 0), compiled.compiler());
        trajectory = new Trajectory(
                method, context, initialValues, IntStream.range(0, slots).toArray(), stepping.memoryBudget());
        stops = grid.stopsAt(times);
        size = model.states().size();
        start = model.slots().stream()
                .mapToDouble(slot -> slot.parameter().start())
                .toArray();
    }

    public static Series input(double[] times, double... values) {
        return new Series("input", "input", "data", times, values, new int[times.length]);
    }

    public static double[] values(double... values) {
        return values;
    }

    /** Returns the work of a run. */
    public StepCounts counts() {
        statesAt(start);
        return context.work().counts();
    }

    public Scheme scheme() {
        return trajectory.scheme();
    }

    private double[][] statesAt(double[] point) {
        double[][] states = new double[stops.length][];
        context.setCoordinates(Arrays.copyOf(point, context.coordinateCount()));
        trajectory.run(atWanted((instant, state) -> states[instant] = state.clone()));
        return states;
    }

    private StopVisitor atWanted(StopVisitor visitor) {
        return (stop, state) -> {
            int instant = Arrays.binarySearch(stops, stop);
            if (instant >= 0) {
                visitor.visit(instant, state);
            }
        };
    }

    /** Returns a state at each instant. */
    public double[] series(String name) {
        int state = model.states().indexOf(name);
        return Arrays.stream(statesAt(start)).mapToDouble(row -> row[state]).toArray();
    }

    /** Returns the derivatives of a state at the last instant. */
    public double[] sensitivities(String name) {
        int first = model.states().indexOf(name) * start.length;
        return Arrays.copyOfRange(tangents()[stops.length - 1], first, first + start.length);
    }

    private double[][] tangents() {
        statesAt(start);
        double[] block = new double[size * start.length];
        double[][] blocks = new double[stops.length][];
        Directions each = Directions.each(
                context.coordinateCount(), IntStream.range(0, start.length).toArray());
        trajectory.tangent(each, block, atWanted((instant, state) -> blocks[instant] = block.clone()));
        return blocks;
    }

    private static double weight(int instant, int state) {
        return 1 + Math.sin(3 * instant + 7 * state) / 2;
    }

    private double weighted(double[][] rows, int stride, int offset) {
        double sum = 0;
        for (int instant = 0; instant < rows.length; instant++) {
            for (int state = 0; state < size; state++) {
                sum += weight(instant, state) * rows[instant][state * stride + offset];
            }
        }
        return sum;
    }

    public double[] tangentGradient() {
        double[][] blocks = tangents();
        return IntStream.range(0, start.length)
                .mapToDouble(j -> weighted(blocks, start.length, j))
                .toArray();
    }

    public double[] adjointGradient() {
        statesAt(start);
        double[] costate = new double[size];
        double[] gradient = new double[context.coordinateCount()];
        trajectory.adjoint(
                costate,
                gradient,
                atWanted((instant, state) -> Arrays.setAll(costate, i -> costate[i] + weight(instant, i))));
        return Arrays.copyOf(gradient, start.length);
    }

    public double[] differenceGradient() {
        return IntStream.range(0, start.length)
                .mapToDouble(j -> {
                    double step = 1e-5 * (start[j] == 0 ? 1 : Math.abs(start[j]));
                    double[] moved = start.clone();
                    moved[j] += step;
                    double above = weighted(statesAt(moved), 1, 0);
                    moved[j] -= 2 * step;
                    return (above - weighted(statesAt(moved), 1, 0)) / (2 * step);
                })
                .toArray();
    }

    public void assertGradientsAgree(double withDifferences) {
        assertClose(adjointGradient(), tangentGradient(), 1e-9);
        assertClose(adjointGradient(), differenceGradient(), withDifferences);
    }

    /** Compares arrays, relative to the largest expected value. */
    public static void assertClose(double[] actual, double[] expected, double relative) {
        double scale = Arrays.stream(expected).map(Math::abs).max().orElse(0);
        assertThat(scale).isPositive();
        assertThat(actual).containsExactly(expected, within(relative * scale));
    }
}
