package org.costate.ode.internal.unrolled;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.tableau.Tableau;
import org.costate.tape.internal.graph.Kernel;
import org.costate.tape.internal.graph.TapeCompiler;

/**
 * The kernels of one scheme's step for one model. Each is compiled when first needed; threads share them.
 *
 * @param tangents gives the kernel for all of some directions at once, if that fits in one method
 */
record StepKernels(
        Frame frame,
        Supplier<Kernel> step,
        Supplier<Kernel> tangent,
        Supplier<Kernel> tangentWithError,
        Supplier<Kernel> adjoint,
        Function<UnitDirections, Optional<Supplier<Kernel>>> tangents) {
    /** With more tangents than this in all, a tape would not fit in one method, so it is not worth writing. */
    private static final int MOST_TANGENTS = 64;

    static StepKernels of(Dynamics dynamics, Tableau tableau) {
        TapeCompiler compiler = dynamics.compiler();
        return dynamics.derivations()
                .of(
                        List.of(StepKernels.class, tableau),
                        StepKernels.class,
                        () -> new StepKernels(
                                Frame.of(dynamics, tableau),
                                compiler.compileLater(() -> StepTape.of(dynamics, tableau)),
                                compiler.compileLater(() -> DerivativeTapes.tangent(dynamics, tableau)),
                                compiler.compileLater(() -> DerivativeTapes.tangentWithError(dynamics, tableau)),
                                compiler.compileLater(() -> DerivativeTapes.adjoint(dynamics, tableau)),
                                tangents(dynamics, tableau)));
    }

    private static Function<UnitDirections, Optional<Supplier<Kernel>>> tangents(Dynamics dynamics, Tableau tableau) {
        Map<UnitDirections, Optional<Supplier<Kernel>>> known = new ConcurrentHashMap<>();
        int mostDirections = MOST_TANGENTS / dynamics.states();
        return directions -> directions.count() > mostDirections
                ? Optional.empty()
                : known.computeIfAbsent(
                        directions,
                        key -> dynamics.compiler().compileIfShort(DerivativeTapes.tangents(dynamics, tableau, key)));
    }
}
