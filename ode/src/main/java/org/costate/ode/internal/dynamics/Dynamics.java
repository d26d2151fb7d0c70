package org.costate.ode.internal.dynamics;

import java.util.List;
import java.util.function.Supplier;
import org.costate.core.Scheme;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Derivations;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.ode.internal.algebra.EliminationPlan;
import org.costate.tape.internal.graph.Kernel;
import org.costate.tape.internal.graph.RangeTape;
import org.costate.tape.internal.graph.TapeCompiler;

/** The kernels that step one model through time. Threads share them. */
public final class Dynamics {
    private final CompiledModel model;
    private final FrozenRates frozen;
    private final Differentiable rates;
    private final Differentiable switches;
    private final Supplier<Kernel> switchRanges;
    private final Derivations derivations = new Derivations();

    private Dynamics(CompiledModel model, FrozenRates frozen) {
        this.model = model;
        this.frozen = frozen;
        rates = new Differentiable(frozen.rates(), model.definition().variables(), model.compiler());
        switches = new Differentiable(frozen.switches(), model.definition().variables(), model.compiler());
        switchRanges = model.compiler().compileLater(() -> RangeTape.of(frozen.switches()));
    }

    /** Returns the dynamics of a model as a scheme sees them. */
    public static Dynamics of(CompiledModel model, Scheme scheme) {
        boolean kinks =
                scheme == Scheme.AUTO || scheme == Scheme.EXACT || scheme == Scheme.EXPLICIT || scheme == Scheme.STIFF;
        return model.derivations()
                .of(
                        List.of(Dynamics.class, kinks),
                        Dynamics.class,
                        () -> new Dynamics(model, FrozenRates.of(model.definition(), kinks)));
    }

    /** Returns the model, for its names and layout. Its starts, and what is fixed, may not be the caller's. */
    public ModelDefinition model() {
        return model.definition();
    }

    public TapeCompiler compiler() {
        return model.compiler();
    }

    public int states() {
        return rates.tape().resultCount();
    }

    public FrozenRates frozen() {
        return frozen;
    }

    public Differentiable rates() {
        return rates;
    }

    public Differentiable switches() {
        return switches;
    }

    /** Returns the kernel of the switches' {@link RangeTape}. */
    public Supplier<Kernel> switchRanges() {
        return switchRanges;
    }

    /** Returns how the matrices of implicit steps are factorized. */
    public EliminationPlan elimination() {
        return derivations.of(EliminationPlan.class, () -> new EliminationPlan(rates.jacobian()));
    }

    /** Returns the place where the schemes keep what they derive from these dynamics. */
    public Derivations derivations() {
        return derivations;
    }
}
