package org.costate.ode.internal.integration;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.control.Method;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.DoseRecord;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.ode.internal.rest.HeldModel;
import org.costate.ode.internal.rest.StateMap;
import org.costate.ode.internal.transition.AdjointSweep;
import org.costate.ode.internal.transition.Initialization;
import org.costate.ode.internal.transition.StopVisitor;
import org.costate.ode.internal.transition.TangentSweep;
import org.costate.ode.internal.transition.Transition;

/** A run inside one instant of another, with t, the inputs and the unknown functions held as they are there. */
final class NestedRun implements StateMap, Transition {
    private static final double LOOSEST_TOLERANCE = 1e-6;

    /** A search that asks for rough runs checks its result at full accuracy, so it may risk more. */
    private static final double LOOSEST_IN_SEARCH = 1e-4;

    private final Context outer;
    private final Context context;
    private final Method method;
    private final Trajectory trajectory;
    private final double[] first;
    private final double[] last;
    private final double[] peaks;
    private final double[] ownGradient;
    private long revision = -1;
    private boolean hasRun;

    /**
     * What is to be run.
     *
     * @param stop the outer grid's stop at which time stands still
     * @param doses given at the run's start, which is 0
     * @param end the length of the run, or infinity to run to rest
     * @param isStart whether it begins at the model's own initial values, with the changes of {@code start steady}
     */
    record Plan(int stop, List<DoseRecord> doses, double end, boolean isStart) {}

    NestedRun(Method outerMethod, Context outer, Plan plan, int[] unknowns, long memoryBudget) {
        this.outer = outer;
        CompiledModel model = HeldModel.of(outerMethod.dynamics().compiled(), plan.isStart());
        ModelDefinition definition = model.definition();
        Grid grid = outer.grid().heldAt(definition, plan.stop(), plan.doses(), plan.end());
        method = new Method(model, stepping(outerMethod, grid), grid);
        double[] known = Arrays.copyOfRange(outer.values(), definition.slots().size(), definition.parameterCount());
        if (definition.parameterCount() > outer.values().length) {
            known[known.length - 1] = outer.grid().stop(plan.stop());
        }
        context = new Context(definition, grid, known, method.dynamics().extraSignals());
        first = new double[method.dynamics().states()];
        last = first.clone();
        peaks = first.clone();
        ownGradient = new double[context.coordinateCount()];
        Differentiable initialValues = HeldModel.initialValues(model);
        Transition start =
                plan.isStart() ? new Initialization(context, new Formula(initialValues, context)) : new Handover(first);
        trajectory = new Trajectory(method, context, initialValues, unknowns, memoryBudget, new Beginning(start, true));
    }

    /** A fixed step has no meaning here, and with a loose tolerance the stiff scheme would damp any oscillation to rest. */
    private static Stepping stepping(Method outer, Grid grid) {
        Scheme asked = outer.stepping().scheme();
        Scheme scheme = outer.isAdaptive() || asked == Scheme.EXACT ? asked : Scheme.AUTO;
        return outer.steppingBy(grid.isEndless() ? Scheme.STIFF : scheme)
                .withTolerance(Math.min(outer.stepping().tolerance(), LOOSEST_TOLERANCE));
    }

    Method method() {
        return method;
    }

    @Override
    public Context context() {
        return context;
    }

    @Override
    public double[] run(double[] from) {
        if (revision != outer.revision()) {
            revision = outer.revision();
            context.setCoordinates(
                    IntStream.range(0, ownGradient.length)
                            .mapToDouble(outer::coordinate)
                            .toArray(),
                    outer.settings()
                            .withLooseTolerance(Math.min(outer.settings().looseTolerance(), LOOSEST_IN_SEARCH)));
        } else if (hasRun && Arrays.equals(from, first)) {
            return last.clone();
        }
        hasRun = false;
        System.arraycopy(from, 0, first, 0, first.length);
        Arrays.fill(peaks, 0);
        outer.settings().watcher().run();
        trajectory.run(new StopVisitor() {
            @Override
            public void visit(int stop, double[] state) {
                passes(state);
                System.arraycopy(state, 0, last, 0, last.length);
            }

            @Override
            public void passes(double[] state) {
                Arrays.setAll(peaks, i -> Math.max(peaks[i], Math.abs(state[i])));
            }
        });
        hasRun = true;
        return last.clone();
    }

    @Override
    public double[] peaks() {
        return peaks;
    }

    @Override
    public void tangent(Directions directions, double[] block) {
        trajectory.tangent(directions, block, (stop, state) -> {});
    }

    @Override
    public void adjoint(double[] costate, double[] gradient) {
        double[] seed = costate.clone();
        trajectory.adjoint(costate, ownGradient, (stop, state) -> {
            if (stop == context.grid().size() - 1) {
                Blocks.addMultiple(costate, 1, seed, seed.length);
            }
        });
        Blocks.addMultiple(gradient, 1, ownGradient, ownGradient.length);
    }

    @Override
    public void apply(double[] state) {
        System.arraycopy(run(state), 0, state, 0, state.length);
    }

    @Override
    public void tangent(TangentSweep sweep) {
        tangent(sweep.directions(), sweep.block());
    }

    @Override
    public void adjoint(AdjointSweep sweep) {
        adjoint(sweep.costate(), sweep.gradient());
    }

    @Override
    public long bytes() {
        // It has a memory budget of its own.
        return 0;
    }

    /** Begins a run at a state from outside, whose tangents are in the block already, and whose adjoint is left there. */
    private record Handover(double[] first) implements Transition {
        @Override
        public void apply(double[] state) {
            System.arraycopy(first, 0, state, 0, state.length);
        }

        @Override
        public void tangent(TangentSweep sweep) {
            // The identity.
        }

        @Override
        public void adjoint(AdjointSweep sweep) {
            // The identity.
        }

        @Override
        public long bytes() {
            return 0;
        }
    }
}
