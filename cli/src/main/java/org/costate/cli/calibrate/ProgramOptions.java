package org.costate.cli.calibrate;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.costate.cli.data.DataOptions;
import org.costate.results.internal.text.OutputFile;
import org.costate.solvers.ExternalProgram;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how an outside program is run. */
final class ProgramOptions {
    @Option(
            names = "--template",
            paramLabel = "FILE",
            description = "A file or folder to fill in and copy to a fresh folder for each run. Repeatable.")
    private List<Path> templates = new ArrayList<>();

    @Option(
            names = "--result",
            paramLabel = "FILE",
            description = "The file that the program writes its table to (default: it prints it).")
    private @Nullable String result;

    @Option(names = "--jobs", paramLabel = "N", description = "The most runs at once (default: 1).")
    private int jobs = 1;

    @Option(
            names = "--run-limit",
            paramLabel = "SECONDS",
            description = "End a run that takes longer, and reject its point.")
    private @Nullable Double runLimit;

    @Option(
            names = "--journal",
            paramLabel = "FILE",
            description = "Record each run, so that the same command goes on without repeating one.")
    private @Nullable Path journal;

    int jobs() {
        return jobs;
    }

    /** Returns the templates and the journal, which no output may replace. */
    List<Path> files() {
        return Stream.concat(templates.stream(), Stream.ofNullable(journal)).toList();
    }

    ExternalProgram program(List<String> command, List<Path> inputs) {
        ExternalProgram program = ExternalProgram.of(command).withJobs(jobs);
        for (Path template : templates) {
            program = program.withTemplate(template);
        }
        if (result != null && templates.isEmpty() && !result.contains("{")) {
            OutputFile.of("--result", DataOptions.path(result), inputs);
        }
        program = result == null ? program : program.withResult(result);
        program = journal == null ? program : program.withJournal(journal);
        return runLimit == null ? program : program.withRunLimit(Duration.ofNanos((long) (runLimit * 1e9)));
    }
}
