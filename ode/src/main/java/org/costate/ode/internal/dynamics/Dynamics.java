package org.costate.ode.internal.dynamics;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.costate.core.Scheme;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Derivations;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.ode.internal.algebra.EliminationPlan;
import org.costate.ode.internal.algebra.FactorKernels;
import org.costate.ode.internal.algebra.MassMatrix;
import org.costate.ode.internal.algebra.ShiftedSolver;
import org.costate.ode.internal.tableau.Tableau;
import org.costate.tape.internal.graph.Kernel;
import org.costate.tape.internal.graph.Lazy;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.RangeTape;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.TapeCompiler;

/** The kernels that step one model through time. Threads share them. */
public final class Dynamics {
    private final CompiledModel model;
    private final FrozenRates frozen;
    private final MassMatrix mass;
    private final Differentiable rates;
    private final Differentiable switches;
    private final Supplier<Kernel> switchRanges;
    private final int extraSignals;
    private final boolean slides;
    private final Lazy<Optional<Dynamics>> sliding;
    private final Lazy<Optional<FactorKernels>> factorKernels =
            new Lazy<>(() -> FactorKernels.of(elimination(), compiler()));
    private final Derivations derivations = new Derivations();

    private Dynamics(CompiledModel model, FrozenRates frozen, boolean kinks, int extraSignals, boolean slides) {
        this.extraSignals = extraSignals;
        this.slides = slides;
        sliding = new Lazy<>(() -> slides ? Optional.empty() : deriveSliding(kinks));
        this.model = model;
        this.frozen = frozen;
        mass = new MassMatrix(model.definition().stateTable().algebraic().stream()
                .mapToInt(Integer::intValue)
                .toArray());
        rates = new Differentiable(frozen.rates(), model.definition().variables(), model.compiler());
        switches = new Differentiable(frozen.functions(), model.definition().variables(), model.compiler());
        switchRanges = model.compiler().compileLater(() -> RangeTape.of(frozen.functions()));
    }

    /** Returns the dynamics of a model as a scheme sees them. */
    public static Dynamics of(CompiledModel model, Scheme scheme) {
        boolean kinks = !Tableau.takesFixedSteps(scheme);
        return model.derivations().of(List.of(Dynamics.class, kinks), Dynamics.class, () -> plain(model, kinks));
    }

    private static Dynamics plain(CompiledModel model, boolean kinks) {
        FrozenRates frozen = FrozenRates.of(model.definition(), kinks);
        Tape rates = model.definition().equations().rates();
        int edges = (int) IntStream.range(0, rates.size())
                .filter(node -> Freezer.hasEdge(rates, node))
                .count();
        // Room for what sliding would add: a share for each switch, the edges, and the slopes of the inputs.
        int room = frozen.watchesState() || edges > 0
                ? frozen.count() + edges + model.definition().inputs().size()
                : 0;
        return new Dynamics(model, frozen, kinks, frozen.count() + room, false);
    }

    private Optional<Dynamics> deriveSliding(boolean kinks) {
        if (extraSignals == frozen.count()) {
            return Optional.empty();
        }
        int firstSlope = model().signalCount() + extraSignals - model().inputs().size();
        FrozenRates extended = Filippov.of(model(), new Freezer(model(), kinks, true).freeze(), firstSlope, compiler());
        return extended.count() == frozen.count()
                ? Optional.empty()
                : Optional.of(new Dynamics(model, extended, kinks, extraSignals, true));
    }

    /**
     * Returns these dynamics with states that can slide along a switch, and rest at the edge of a root, if that changes
     * anything. Their rates cost several times as much, so they are for a run that cannot do without.
     */
    public Optional<Dynamics> sliding() {
        return sliding.get();
    }

    /** Tells whether the rates take a root or a power of something that may come to rest at zero. */
    public boolean hasEdges() {
        Tape typed = model().equations().rates();
        return derivations.of(
                Switch.Kind.EDGE,
                Boolean.class,
                () -> IntStream.range(0, typed.size()).anyMatch(node -> Freezer.hasEdge(typed, node)));
    }

    /** Tells whether these are the {@link #sliding} dynamics. */
    public boolean slides() {
        return slides;
    }

    /** Returns how many signals a context needs after the model's own. */
    public int extraSignals() {
        return extraSignals;
    }

    /** Returns the model, for its names and layout. Its starts, and what is fixed, may not be the caller's. */
    public ModelDefinition model() {
        return model.definition();
    }

    /** Returns the model from which others can be derived. The same holds for it as for {@link #model}. */
    public CompiledModel compiled() {
        return model;
    }

    public TapeCompiler compiler() {
        return model.compiler();
    }

    public int states() {
        return rates.tape().resultCount();
    }

    /** Returns which states are algebraic. */
    public MassMatrix mass() {
        return mass;
    }

    public FrozenRates frozen() {
        return frozen;
    }

    public Differentiable rates() {
        return rates;
    }

    /** Returns the inputs that the rates read. */
    public int[] inputsRead() {
        return Arrays.stream(rates.tape().elementsRead(Port.SIGNAL))
                .map(signal -> signal - ModelDefinition.FIRST_INPUT)
                .filter(input -> input >= 0 && input < model().inputs().size())
                .toArray();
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
        return derivations.of(EliminationPlan.class, () -> new EliminationPlan(rates.jacobian(), mass));
    }

    /** Returns a solver for such matrices, for one thread. */
    public ShiftedSolver newSolver() {
        return new ShiftedSolver(elimination(), factorKernels.get());
    }

    /** Returns the place where the schemes keep what they derive from these dynamics. */
    public Derivations derivations() {
        return derivations;
    }
}
