package org.costate.cli.common;

import java.util.List;
import org.costate.cli.common.Listed.Under;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of time stepping. */
@Listed(Under.STEPPING)
public final class SteppingOptions {
    @Option(
            names = "--scheme",
            paramLabel = "NAME",
            description = "auto (default), exact, explicit, stiff, euler, implicit-euler, crank-nicolson or rk4.")
    private String scheme = Scheme.AUTO.toString();

    @Option(
            names = "--step",
            paramLabel = "H",
            description = "Longest step. Fixed schemes cut each gap into equal steps.")
    private @Nullable Double step;

    @Option(
            names = "--tolerance",
            paramLabel = "R",
            description = "Relative error of one adaptive step (default: 1e-8).")
    private @Nullable Double tolerance;

    @Option(
            names = "--absolute-tolerance",
            paramLabel = "A",
            description =
                    "Error of one adaptive step besides the relative one, in each state's unit (default: automatic).")
    private @Nullable Double absoluteTolerance;

    @Option(
            names = "--memory",
            paramLabel = "MIB",
            description = "Memory for the stored steps of one run; longer runs use checkpoints (default: 32).")
    private @Nullable Integer mebibytes;

    public Stepping stepping() {
        Stepping stepping = Stepping.of(Choices.parse("--scheme", scheme, List.of(Scheme.values())));
        stepping = step == null ? stepping : stepping.withStep(step);
        stepping = tolerance == null ? stepping : stepping.withTolerance(tolerance);
        stepping = absoluteTolerance == null ? stepping : stepping.withAbsoluteTolerance(absoluteTolerance);
        return mebibytes == null ? stepping : stepping.withMemoryBudget((long) mebibytes << 20);
    }
}
