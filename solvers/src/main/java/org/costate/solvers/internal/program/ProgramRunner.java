package org.costate.solvers.internal.program;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.costate.core.ModelFailureException;
import org.costate.core.Warning;
import org.costate.core.internal.text.Setting;
import org.costate.solvers.internal.blackbox.Memo;
import org.costate.solvers.internal.search.Words;
import org.jspecify.annotations.Nullable;

/**
 * Gives the run of a program for some values of its placeholders: from memory, from the journal, or by making it. A run is
 * known by those values alone. So experiments that the program cannot tell apart share one, and a parameter that it is not
 * given costs none.
 */
final class ProgramRunner {
    private static final String OK = "ok";
    private static final String FAILED = "failed";
    private static final String FAILED_AFTER = "failed after ";

    private final ProgramSettings settings;
    private final Recipe recipe;
    private final List<String> curves;
    private final @Nullable RunJournal journal;
    private final Fingerprints files;
    private final int jobs;
    private final Semaphore free;
    private final Memo<String, ProgramRun> runs = new Memo<>(ProgramRun::size);
    private final FailedRuns failures = new FailedRuns();
    private final Set<String> finished = ConcurrentHashMap.newKeySet();
    private final Set<String> recalled = ConcurrentHashMap.newKeySet();
    private final Set<String> outdated = ConcurrentHashMap.newKeySet();

    ProgramRunner(ProgramSettings settings, Recipe recipe, List<String> curves) {
        this.settings = settings;
        this.recipe = recipe;
        this.curves = curves;
        journal = settings.journal() == null ? null : new RunJournal(settings.journal(), recipe.digest());
        files = new Fingerprints(recipe.hasOwnFolder());
        jobs = recipe.sharesResult() ? 1 : settings.jobs();
        free = new Semaphore(jobs, true);
    }

    int jobs() {
        return jobs;
    }

    /**
     * Returns a run, which may have failed.
     *
     * @param first whether it is at the start. A failure there is never taken from the journal, since it was an error that
     *     the user may have mended
     * @throws ModelFailureException if it was cancelled
     */
    ProgramRun get(Map<String, String> values, boolean first, Runnable watcher) {
        String key = keyOf(values);
        ProgramRun run = runs.get(key, () -> recall(values, first).orElseGet(() -> make(values, watcher)));
        finished.add(key);
        return run;
    }

    private static String keyOf(Map<String, String> values) {
        return values.entrySet().stream()
                .map(value -> value.getKey() + "=" + value.getValue())
                .collect(Collectors.joining(", "));
    }

    private Optional<ProgramRun> recall(Map<String, String> values, boolean first) {
        if (journal == null) {
            return Optional.empty();
        }
        String key = keyOf(values);
        String present = files.ofUnchanged(recipe.command(values));
        RunJournal.Line line = journal.find(key).orElse(null);
        if (line == null || (!line.ending().equals(OK) && (first || mayTakeLonger(line.ending())))) {
            return Optional.empty();
        }
        if (!Fingerprints.agree(line.files(), present)) {
            outdated.add(key);
            return Optional.empty();
        }
        try {
            ResultTable table = line.ending().equals(OK)
                    ? ResultTable.in(line.text(), curves).table()
                    : null;
            if (table == null) {
                failures.recall(key, line.text());
            }
            recalled.add(key);
            return Optional.of(new ProgramRun(values, table, table == null ? line.text() : "", null));
        } catch (ModelFailureException otherCurves) {
            return Optional.empty();
        }
    }

    private boolean mayTakeLonger(String ending) {
        Duration limit = settings.runLimit();
        return ending.startsWith(FAILED_AFTER)
                && (limit == null || limit.toMillis() > Long.parseLong(ending.substring(FAILED_AFTER.length())));
    }

    private ProgramRun make(Map<String, String> values, Runnable watcher) {
        Runnable check = () -> {
            watcher.run();
            if (settings.cancellation().getAsBoolean()) {
                throw new ModelFailureException("the run of the program was cancelled");
            }
        };
        try {
            do {
                check.run();
            } while (!free.tryAcquire(Launch.POLL_MILLISECONDS, TimeUnit.MILLISECONDS));
            try {
                check.run();
                return launch(values, check);
            } finally {
                free.release();
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            watcher.run();
            throw new ModelFailureException("the run of the program was interrupted", interrupted);
        } catch (IOException failure) {
            throw new UncheckedIOException("the files of a run could not be written or read: " + failure, failure);
        }
    }

    private ProgramRun launch(Map<String, String> values, Runnable check) throws IOException, InterruptedException {
        RunFolder folder = RunFolder.create();
        Launch launch;
        try {
            launch = Launch.of(recipe, values, folder, settings.runLimit(), check);
        } catch (IOException | InterruptedException | RuntimeException unfinished) {
            folder.remove();
            throw unfinished;
        }
        String reason = launch.text();
        if (launch.ending() == Launch.Ending.FINISHED) {
            try {
                ResultTable.Found found = ResultTable.in(launch.text(), curves);
                record(values, OK, found.text());
                return new ProgramRun(values, found.table(), "", folder);
            } catch (ModelFailureException malformed) {
                reason = String.valueOf(malformed.getMessage());
            }
        }
        String message = failures.keep(keyOf(values), reason, folder);
        Duration limit = settings.runLimit();
        if (launch.ending() != Launch.Ending.KILLED) {
            record(
                    values,
                    launch.ending() == Launch.Ending.TOO_SLOW && limit != null
                            ? FAILED_AFTER + limit.toMillis()
                            : FAILED,
                    message);
        }
        return new ProgramRun(values, null, message, null);
    }

    /** Notes that a run's table does not serve, and returns the failure that rejects its point. */
    ModelFailureException reject(ProgramRun run, ModelFailureException fault) {
        RunFolder folder = run.takeFolder();
        String message = failures.keep(keyOf(run.values()), String.valueOf(fault.getMessage()), folder);
        if (folder != null) {
            record(run.values(), FAILED, message);
        }
        return new ModelFailureException(message, fault);
    }

    private void record(Map<String, String> values, String ending, String text) {
        if (journal != null) {
            journal.add(new RunJournal.Line(keyOf(values), files.ofUnchanged(recipe.command(values)), ending, text));
        }
    }

    /** Returns how many runs have been asked for and finished, those from the journal included. */
    long count() {
        return finished.size();
    }

    long recalled() {
        return recalled.size();
    }

    List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(failures.warnings(count()));
        int unused = outdated.size() + (journal == null ? 0 : journal.foreign());
        if (unused > 0) {
            warnings.add(new Warning(
                    "journal-differs",
                    settings.journal() + ": " + Words.count(unused, "recorded run")
                            + " went unused, because the command,"
                            + " a template or a file that the command names was another then"));
        }
        if (jobs < settings.jobs()) {
            warnings.add(new Warning(
                    "one-job",
                    "the runs took turns, since all write the same result file; give " + Setting.TEMPLATE
                            + ", so that each has a folder of its own"));
        }
        return warnings;
    }
}
