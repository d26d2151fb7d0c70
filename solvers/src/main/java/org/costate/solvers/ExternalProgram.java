package org.costate.solvers;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.costate.core.InputException;
import org.costate.core.internal.text.Setting;
import org.costate.solvers.internal.program.ProgramSettings;

/**
 * How to run an outside program, for {@link BlackBox#ofProgram}. In its command, its templates and the name of its result,
 * {@code {name}} stands for the value of a parameter, a constant or a report, {@code {experiment}} for the experiment's name, and
 * {@code {here}} for the working folder of this process. No shell reads the command.
 */
public final class ExternalProgram {
    private static final int MOST_JOBS = 1024;

    private final ProgramSettings settings;

    private ExternalProgram(ProgramSettings settings) {
        this.settings = settings;
    }

    /** Returns a program that prints its table, and runs in the working folder, one run at a time and with no limit. */
    public static ExternalProgram of(List<String> command) {
        if (command.isEmpty() || command.get(0).isEmpty()) {
            throw new InputException("the command is empty; name the program, and then its arguments");
        }
        return new ExternalProgram(
                new ProgramSettings(List.copyOf(command), List.of(), null, null, 1, null, () -> false));
    }

    /** Adds a file or a folder that is filled in and copied under its own name. Each run then has a fresh folder. */
    public ExternalProgram withTemplate(Path template) {
        return with(draft -> draft.templates = Stream.concat(settings.templates().stream(), Stream.of(template))
                .toList());
    }

    /** Names the file that the program writes its table to, from the folder in which it runs. */
    public ExternalProgram withResult(String file) {
        return with(draft -> draft.result = file);
    }

    /** Sets the time after which a run is ended, with its children, and its point rejected. */
    public ExternalProgram withRunLimit(Duration limit) {
        if (limit.isNegative() || limit.isZero()) {
            throw new InputException("a run is allowed no time; give " + Setting.RUN_LIMIT + " a positive one");
        }
        return with(draft -> draft.runLimit = limit);
    }

    /** Sets the most runs at once. No result depends on it. A global search also needs as many of {@link Control}'s threads. */
    public ExternalProgram withJobs(int count) {
        if (count < 1 || count > MOST_JOBS) {
            throw new InputException(
                    "the number of jobs is " + count + "; give " + Setting.JOBS + " a number from 1 to " + MOST_JOBS);
        }
        return with(draft -> draft.jobs = count);
    }

    /** Records each finished run in a file, and takes from it those that the same command has made before. */
    public ExternalProgram withJournal(Path file) {
        return with(draft -> draft.journal = file);
    }

    /**
     * Sets a condition on which runs are ended and no more begun. {@link Control}'s does that during a search, and this one
     * also for the first runs and for those that examine a fit.
     */
    public ExternalProgram withCancellation(BooleanSupplier cancelled) {
        return with(draft -> draft.cancellation = cancelled);
    }

    private ExternalProgram with(Consumer<ProgramSettings.Draft> change) {
        return new ExternalProgram(settings.with(change));
    }

    ProgramSettings settings() {
        return settings;
    }
}
