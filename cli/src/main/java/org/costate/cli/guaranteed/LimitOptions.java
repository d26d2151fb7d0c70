package org.costate.cli.guaranteed;

import java.util.Optional;
import java.util.function.Supplier;
import org.costate.cli.common.Listed;
import org.costate.cli.common.Listed.Under;
import org.costate.cli.common.RunOptions;
import org.costate.cli.common.Terminal;
import org.costate.interval.Limits;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that bound what a guaranteed method may spend. */
@Listed(Under.LIMITS)
public final class LimitOptions {
    @Mixin
    private RunOptions run;

    @Option(
            names = "--max-boxes",
            paramLabel = "N",
            description =
                    "Keep no more boxes than this (default: 2000000, or what memory allows). The bounds still hold.")
    private int boxes = Limits.defaults().boxes();

    /** Reads a model and its data, unless the time runs out first. */
    public <T> Optional<T> setUp(Supplier<T> reading) {
        return run.forSetUp().spend(reading);
    }

    /** Returns the limits, with progress shown on the terminal. From now on, Ctrl-C waits for the result. */
    public Limits limits(Terminal terminal) {
        Limits limits =
                Limits.defaults().withThreads(run.threads()).withBoxes(boxes).withProgress(terminal::progress);
        return run.timeLimit().map(limits::withTime).orElse(limits).withCancellation(run.interrupted());
    }
}
