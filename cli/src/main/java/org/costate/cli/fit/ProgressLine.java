package org.costate.cli.fit;

import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.costate.cli.common.Terminal;
import org.costate.results.internal.text.Digits;
import org.costate.solvers.Progress;

/** Shows a run's progress a few times a second. A fit that is over in a moment shows nothing. */
final class ProgressLine implements Consumer<Progress> {
    private static final long PAUSE_NANOSECONDS = 250_000_000;

    private final Terminal terminal;
    private final long began = System.nanoTime();
    private long shown = began;

    ProgressLine(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public void accept(Progress progress) {
        long now = System.nanoTime();
        if (now - shown >= PAUSE_NANOSECONDS) {
            shown = now;
            terminal.progress("iteration " + progress.iterations() + ", cost " + Digits.significant(progress.cost(), 7)
                    + ", " + TimeUnit.NANOSECONDS.toSeconds(now - began) + " s; Ctrl-C prints the best point so far");
        }
    }
}
