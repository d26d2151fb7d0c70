package org.costate.ode.internal.control;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.PreparedKernel;
import org.costate.tape.internal.graph.Kernel;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether the rates could have done much between the stages of a step. The error estimate sees only the stages,
 * so it misses a narrow pulse, or a pole, on both sides of which the rates are flat. See {@link ResolutionTape}.
 */
final class ResolutionCheck {
    /** What may lie between the stages. */
    enum Verdict {
        NOTHING,
        FRONT,
        POLE
    }

    private final Context context;
    private final @Nullable PreparedKernel kernel;
    private final int[] signals;
    private final boolean watchesTime;
    private final double[] ends;
    private final double[] counts = new double[2];

    private record Compiled(Optional<Supplier<Kernel>> kernel, int[] endsRead) {
        static Compiled of(Dynamics dynamics) {
            Tape tape = ResolutionTape.of(dynamics.rates().tape());
            boolean isIdle = tape.isConstant(tape.result(0)) && tape.isConstant(tape.result(1));
            return new Compiled(
                    isIdle ? Optional.empty() : Optional.of(dynamics.compiler().compile(tape)),
                    tape.elementsRead(Port.SIGNAL));
        }
    }

    ResolutionCheck(Dynamics dynamics, Context context) {
        this.context = context;
        Compiled compiled = dynamics.derivations().of(Compiled.class, () -> Compiled.of(dynamics));
        kernel = compiled.kernel()
                .map(maker -> new PreparedKernel(maker, context))
                .orElse(null);
        signals = compiled.endsRead();
        watchesTime = Arrays.stream(signals).anyMatch(end -> end / 2 == ModelDefinition.TIME);
        ends = new double[2 * context.signals().length];
    }

    /** Tells whether the rates have a wave or a pulse in t. */
    boolean watchesTime() {
        return watchesTime;
    }

    Verdict judge(double from, double to, double[] state, double[] next) {
        if (kernel == null) {
            return Verdict.NOTHING;
        }
        for (int side = 0; side < 2 && signals.length > 0; side++) {
            context.moveTo(side == 0 ? from : to);
            for (int end : signals) {
                ends[end] = end % 2 == side ? context.signals()[end / 2] : ends[end];
            }
        }
        kernel.get().run(ends, state, next, counts, counts);
        return counts[1] > 0 ? Verdict.POLE : counts[0] > 0 ? Verdict.FRONT : Verdict.NOTHING;
    }
}
