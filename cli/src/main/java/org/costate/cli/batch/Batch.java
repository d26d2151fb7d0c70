package org.costate.cli.batch;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.costate.cli.common.Terminal;
import org.costate.core.InputException;
import org.costate.core.ModelFailureException;
import org.costate.results.internal.json.Json;
import org.costate.solvers.Control;
import org.costate.solvers.internal.search.Workers;
import org.jspecify.annotations.Nullable;

/** Fits, on all threads, the cases for which a journal has no result yet. */
final class Batch {
    private static final long PAUSE_NANOSECONDS = TimeUnit.MILLISECONDS.toNanos(250);

    /** A log file gets a line now and then, where a terminal gets one that is replaced. */
    private static final long LOG_PAUSE_NANOSECONDS = TimeUnit.SECONDS.toNanos(30);

    private final List<Case> cases;
    private final Fitter fitter;
    private final Control control;
    private final Terminal terminal;
    private final long began = System.nanoTime();
    private long shown = began;
    private int ended;

    Batch(List<Case> cases, Fitter fitter, Control control, Terminal terminal) {
        this.cases = cases;
        this.fitter = fitter;
        this.control = control;
        this.terminal = terminal;
    }

    /**
     * Runs until all are fitted or the control cancels.
     *
     * @param table what is told of each result once the journal has it; null if no later run will read the journal
     */
    void run(Journal journal, @Nullable Consumer<Entry> table) {
        int[] pending = IntStream.range(0, cases.size())
                .filter(index -> !journal.has(index))
                .toArray();
        Control each = control.withThreads(Math.max(1, control.threads() / Math.max(1, pending.length)));
        try {
            Workers.forEach(control.threads(), pending.length, position -> {
                if (!control.isCancelled()) {
                    fit(pending[position], each, journal, table);
                    showProgress(pending.length);
                }
            });
        } finally {
            terminal.clearProgress();
        }
    }

    private void fit(int index, Control each, Journal journal, @Nullable Consumer<Entry> table) {
        Case next = cases.get(index);
        // Taken before the data is read, so that a file which changes meanwhile is fitted again the next time.
        String digest = table == null ? "" : next.digest().get();
        Json result = attempt(next, each);
        if (result != null) {
            String line = Entry.line(next.name(), digest, result);
            journal.add(index, line);
            if (table != null) {
                table.accept(Entry.parse(line).orElseThrow());
            }
        }
    }

    /** Returns null for a fit that was cut short, which the next run does again. */
    private @Nullable Json attempt(Case next, Control each) {
        try {
            Fitter.Ending ending = fitter.fit(next, each);
            return ending.status().isInterrupted() ? null : ending.json().get();
        } catch (InputException | ModelFailureException failure) {
            return Entry.failure(String.valueOf(failure.getMessage()));
        } catch (RuntimeException fault) {
            return Entry.failure("a fault in Costate itself: " + fault + "; fit this data alone to see more");
        }
    }

    private synchronized void showProgress(int pending) {
        ended++;
        long now = System.nanoTime();
        if (now - shown < (terminal.isInteractive() ? PAUSE_NANOSECONDS : LOG_PAUSE_NANOSECONDS)) {
            return;
        }
        shown = now;
        int left = pending - ended;
        String line = (cases.size() - left) + " of " + cases.size() + " fits, about "
                + TimeUnit.NANOSECONDS.toSeconds((now - began) / ended * left) + " s left";
        if (terminal.isInteractive()) {
            terminal.progress(line);
        } else {
            terminal.err().println(line);
            terminal.err().flush();
        }
    }
}
