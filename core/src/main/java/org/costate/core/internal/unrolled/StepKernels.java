package org.costate.core.internal.unrolled;

import java.util.function.Supplier;
import org.costate.core.internal.dynamics.Dynamics;
import org.costate.core.internal.scheme.Tableau;
import org.costate.core.internal.tape.Kernel;
import org.costate.core.internal.tape.TapeCompiler;

/** The kernels of one scheme's step for one model. Each is compiled when first needed; threads share them. */
record StepKernels(
        Frame frame,
        Supplier<Kernel> step,
        Supplier<Kernel> tangent,
        Supplier<Kernel> tangentWithError,
        Supplier<Kernel> adjoint) {
    static StepKernels of(Dynamics dynamics, Tableau tableau) {
        TapeCompiler compiler = dynamics.compiler();
        return dynamics.derivations()
                .of(
                        tableau.scheme(),
                        StepKernels.class,
                        () -> new StepKernels(
                                Frame.of(dynamics, tableau),
                                compiler.compileLater(() -> StepTape.of(dynamics, tableau)),
                                compiler.compileLater(() -> DerivativeTapes.tangent(dynamics, tableau, false)),
                                compiler.compileLater(() -> DerivativeTapes.tangent(dynamics, tableau, true)),
                                compiler.compileLater(() -> DerivativeTapes.adjoint(dynamics, tableau))));
    }
}
