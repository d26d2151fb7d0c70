package org.costate.cli.fit;

import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.costate.cli.common.Terminal;
import org.costate.core.Problem;
import org.costate.results.internal.text.Digits;
import org.costate.solvers.Progress;

/** Shows a run's progress a few times a second. A fit that is over in a moment shows nothing. */
public final class ProgressLine implements Consumer<Progress> {
    private static final long PAUSE_NANOSECONDS = 250_000_000;

    private final Terminal terminal;
    private final Function<Progress, String> words;
    private final String atInterruption;
    private final long began = System.nanoTime();
    private long shown = began;

    ProgressLine(Terminal terminal, Problem problem) {
        this(
                terminal,
                progress -> "iteration " + progress.iterations() + FitText.runs(problem) + ", cost "
                        + Digits.significant(progress.cost(), 7),
                "prints the best point so far");
    }

    /** Creates a line with other words for where the run stands, and for what Ctrl-C does. */
    public ProgressLine(Terminal terminal, Function<Progress, String> words, String atInterruption) {
        this.terminal = terminal;
        this.words = words;
        this.atInterruption = atInterruption;
    }

    @Override
    public void accept(Progress progress) {
        long now = System.nanoTime();
        if (now - shown >= PAUSE_NANOSECONDS) {
            shown = now;
            terminal.progress(words.apply(progress) + ", " + TimeUnit.NANOSECONDS.toSeconds(now - began) + " s; Ctrl-C "
                    + atInterruption);
        }
    }
}
