package org.costate.ode.internal.integration;

import java.util.Optional;
import java.util.function.Supplier;
import org.costate.core.ModelFailureException;
import org.costate.core.Scheme;
import org.costate.ode.internal.control.Method;
import org.costate.ode.internal.delay.Delays;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.transition.StopVisitor;
import org.costate.tape.internal.graph.Lazy;
import org.jspecify.annotations.Nullable;

/**
 * Runs a model through its grid, and sweeps tangents and adjoints over the run, for one thread.
 *
 * <p>Most runs neither slide along a switch nor rest at the edge of a root, and rates that can do so cost several times as
 * much. So each run tries the plain rates first, and begins again with the others if it fails.
 */
public final class Trajectory {
    private final RecordedRun plain;
    private final Supplier<Optional<RecordedRun>> sliding;
    private RecordedRun last;

    /**
     * Creates a trajectory.
     *
     * @param unknowns the coordinates whose derivatives will be asked for
     */
    public Trajectory(Method method, Context context, Differentiable initialTape, int[] unknowns, long memoryBudget) {
        this(method, context, initialTape, unknowns, memoryBudget, new Beginning(null, false));
    }

    public Trajectory(
            Method method,
            Context context,
            Differentiable initialTape,
            int[] unknowns,
            long memoryBudget,
            Beginning first) {
        if (!context.model().delays().isEmpty()) {
            context.setDelays(new Delays(method.dynamics(), context));
        }
        plain = new RecordedRun(method, context, initialTape, unknowns, memoryBudget, first);
        sliding = new Lazy<>(() -> method.sliding().map(other -> {
            context.keepSlopes();
            return new RecordedRun(other, context, initialTape, unknowns, memoryBudget, first);
        }));
        last = plain;
    }

    /** Returns the scheme of the last run: the stiff one if it took any step. */
    public Scheme scheme() {
        return last.scheme();
    }

    /** Runs the model at the context's coordinates. */
    public void run(StopVisitor visitor) {
        last = plain;
        try {
            plain.run(visitor);
        } catch (ModelFailureException failure) {
            last = sliding.get().orElseThrow(() -> failure);
            last.run(visitor);
        }
    }

    /** Sweeps tangents forward. When the visitor is called, the block holds those of the state. */
    public void tangent(Directions directions, double[] block, StopVisitor visitor) {
        last.tangent(directions, block, visitor);
    }

    /** Sweeps the adjoint and the gradient backward from zero. The visitor adds what each stop gives to both. */
    public void adjoint(double[] costate, double[] gradient, StopVisitor visitor) {
        last.adjoint(costate, gradient, visitor);
    }

    /** Returns the first infinite slope that the last sweep of tangents met, if any. */
    public @Nullable Fault takeInfiniteSlope() {
        return last.takeInfiniteSlope();
    }
}
