package org.costate.cli.fit;

import java.util.List;
import org.costate.cli.common.Choices;
import org.costate.cli.common.Listed;
import org.costate.cli.common.Listed.Under;
import org.costate.core.InputException;
import org.costate.core.Loss;
import org.costate.core.Problem;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what a misfit costs, and which data counts. */
@Listed(Under.SEARCH)
public final class CostOptions {
    @Option(
            names = "--loss",
            paramLabel = "NAME",
            description = "squares (default), or huber or cauchy against outliers.")
    private String loss = Loss.squares().toString();

    @Option(
            names = "--loss-scale",
            paramLabel = "S",
            description = "The residual beyond which a robust loss gives way (default: from the noise).")
    private @Nullable Double scale;

    @Option(
            names = "--holdout",
            paramLabel = "FRACTION",
            description = "Leave the last part of the data out of the fit, and report the error of predicting it.")
    private double holdout;

    /** Returns the loss. Asking before any file is read reports a mistake in its options at once. */
    public Loss loss() {
        Loss chosen = Choices.parse("--loss", loss, List.of(Loss.squares(), Loss.huber(), Loss.cauchy()));
        if (scale != null && !chosen.isRobust()) {
            throw new InputException("--loss-scale belongs to a robust loss; add --loss huber or --loss cauchy");
        }
        return scale == null ? chosen : chosen.withScale(scale);
    }

    public Problem applyTo(Problem problem) {
        return problem.withLoss(loss()).withHoldout(holdout);
    }
}
