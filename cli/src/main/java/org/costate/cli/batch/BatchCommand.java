package org.costate.cli.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.RunOptions;
import org.costate.cli.common.Terminal;
import org.costate.cli.data.DataOptions;
import org.costate.results.internal.json.Json;
import org.costate.solvers.Control;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code costate batch}. */
@Command(name = "batch", description = "Fit one model to many files or groups, each on its own.")
public final class BatchCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Parameters(index = "0", paramLabel = "MODEL", description = "The model file, or the name of a thermal network.")
    private Path modelFile = Path.of("");

    @Parameters(index = "1..*", paramLabel = "DATA", description = "One data file for each fit, or their folder.")
    private List<String> dataFiles = new ArrayList<>();

    @Option(names = "--with", paramLabel = "FILE", description = "Data that every fit gets, such as the weather.")
    private List<String> sharedFiles = new ArrayList<>();

    @Option(
            names = "--output",
            paramLabel = "FILE.csv",
            description = "Write a table as results arrive. The same command then goes on where it stopped.")
    private @Nullable Path output;

    @Option(names = "--json", description = "Print one JSON document in place of the text.")
    private boolean json;

    @Mixin
    private DataOptions dataOptions;

    @Mixin
    private BatchOptions options;

    @Mixin
    private RunOptions run;

    @Override
    public Integer call() throws IOException {
        Terminal terminal = Terminal.of(command);
        BooleanSupplier stop = run.stopCondition();
        Control control = options.control(run).withCancellation(stop);
        OwnValues own = options.ownValues();
        Fitter fitter = options.fitter(
                modelFile, own, () -> listCases().list().get(0).data().get());
        BatchCases named = listCases();
        List<Case> cases = run.forSetUp()
                .spend(() -> options.problem(modelFile)
                        .map(problem -> named.experimentsOf(problem, modelFile))
                        .orElseGet(named::list))
                .orElse(null);
        if (cases == null) {
            return concludeUnread(terminal);
        }

        own.check(cases);
        Batch batch = new Batch(cases, fitter, control, terminal);
        Columns columns = new Columns(fitter.models());
        if (output == null) {
            try (LineFile file = LineFile.temporary()) {
                Journal journal = new Journal(file, cases.size());
                batch.run(journal, null);
                if (!json) {
                    BatchText.print(journal, columns, terminal.out());
                }
                return conclude(journal, new BatchTally(journal, cases.size(), 0, named.warnings(modelFile)), terminal);
            }
        }
        try (SavedTable table = new SavedTable(output, inputs(named), columns)) {
            Journal journal = table.resume(BatchSettings.of(command, fitter.text(), options.savedFit()), cases);
            int reused = journal.count();
            batch.run(journal, table::append);
            table.rewrite(journal);
            return conclude(
                    journal, new BatchTally(journal, cases.size(), reused, named.warnings(modelFile)), terminal);
        }
    }

    private BatchCases listCases() {
        return new BatchCases(dataOptions, dataFiles, sharedFiles, this::isResult);
    }

    private boolean isResult(Path file) {
        if (output == null) {
            return false;
        }
        Path table = output.toAbsolutePath().normalize();
        Path journal = SavedTable.journalOf(table);
        Path absolute = file.toAbsolutePath().normalize();
        return (absolute.equals(table) || absolute.equals(journal)) && Files.exists(journal);
    }

    private List<Path> inputs(BatchCases named) {
        List<Path> inputs = new ArrayList<>(named.inputs());
        inputs.addAll(options.inputs(modelFile));
        return inputs;
    }

    private int concludeUnread(Terminal terminal) {
        String message = "the time ran out while the data was being read; raise --time-limit";
        if (json) {
            Json.object()
                    .with("formatVersion", 1)
                    .with("status", "stopped")
                    .with("message", message)
                    .with("warnings", List.of())
                    .with("fits", List.of())
                    .writeTo(terminal.out());
        } else {
            terminal.out().print("Stopped: " + message + ".\n");
        }
        terminal.out().flush();
        return ExitStatus.UNFINISHED;
    }

    private int conclude(Journal journal, BatchTally tally, Terminal terminal) {
        if (json) {
            tally.json().with("fits", journal.fits()).writeTo(terminal.out());
        } else {
            terminal.out().print(tally.message() + ".\n");
        }
        terminal.out().flush();
        terminal.warn(tally.warnings());
        return tally.exitStatus();
    }
}
