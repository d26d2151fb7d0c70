package org.costate.solvers.internal.program;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the user says of an outside program; {@code ExternalProgram} describes each part. */
public record ProgramSettings(
        List<String> command,
        List<Path> templates,
        @Nullable String result,
        @Nullable Duration runLimit,
        int jobs,
        @Nullable Path journal,
        BooleanSupplier cancellation) {
    public ProgramSettings with(Consumer<Draft> change) {
        Draft draft = new Draft(this);
        change.accept(draft);
        return new ProgramSettings(
                command, draft.templates, draft.result, draft.runLimit, draft.jobs, draft.journal, draft.cancellation);
    }

    /** The parts while they are changed. */
    public static final class Draft {
        public List<Path> templates;
        public @Nullable String result;
        public @Nullable Duration runLimit;
        public int jobs;
        public @Nullable Path journal;
        public BooleanSupplier cancellation;

        private Draft(ProgramSettings from) {
            templates = from.templates;
            result = from.result;
            runLimit = from.runLimit;
            jobs = from.jobs;
            journal = from.journal;
            cancellation = from.cancellation;
        }
    }
}
