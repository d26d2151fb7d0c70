package org.costate.cli.common;

import java.util.function.Supplier;
import org.costate.cli.common.Listed.Under;
import org.costate.core.StepCounts;
import picocli.CommandLine.Option;

/** The option that shows the work of time stepping. */
@Listed(Under.STEPPING)
public final class CountsOption {

    @Option(
            names = "--counts",
            description = "Say on standard error how many steps, Jacobians and factorizations one run takes.")
    private boolean isWanted;

    /** Says the counts if they were asked for. They stay out of the results, which may be a table. */
    public void tell(Terminal terminal, Supplier<StepCounts> work) {
        if (isWanted) {
            StepCounts counts = work.get();
            terminal.err()
                    .println("Steps " + counts.steps() + ", rejections " + counts.rejections() + ", Jacobians "
                            + counts.jacobians() + ", factorizations " + counts.factorizations());
            terminal.err().flush();
        }
    }
}
