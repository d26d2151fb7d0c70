package org.costate.results.internal.draws;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.costate.core.InputException;
import org.costate.results.internal.forecast.DrawTable;
import org.costate.results.internal.text.OutputFile;
import org.costate.solvers.Posterior;
import org.costate.solvers.internal.posterior.PosteriorResult;

/** A folder that is to hold the chains of one run, as {@code chain-1.csv} and so on. */
public final class ChainFolder {
    private final String option;
    private final Path folder;

    private ChainFolder(String option, Path folder) {
        this.option = option;
        this.folder = folder;
    }

    /** Checks that chains can be written there, and over no input. Call it before the work, so that none is lost. */
    public static ChainFolder of(String option, Path folder, Collection<Path> inputs) {
        if (!Files.exists(folder)) {
            OutputFile.of(option, folder, inputs);
        } else if (Files.isDirectory(folder)) {
            OutputFile.of(option, file(folder, 0), inputs);
            files(folder).forEach(earlier -> OutputFile.of(option, earlier, inputs));
        } else {
            throw new InputException(option + " " + folder + ": this is a file; name a folder, which need not exist");
        }
        return new ChainFolder(option, folder);
    }

    private static Path file(Path folder, int chain) {
        return folder.resolve("chain-" + (chain + 1) + ".csv");
    }

    /** Returns the chains that a folder holds. */
    public static List<Path> files(Path folder) {
        List<Path> files = new ArrayList<>();
        while (Files.exists(file(folder, files.size()))) {
            files.add(file(folder, files.size()));
        }
        return files;
    }

    /** Replaces all the chains of an earlier run, which would else be read with these. */
    public void write(Posterior posterior) {
        PosteriorResult result = PosteriorResult.behind(posterior);
        DrawTable table = DrawTables.of(result);
        int count = result.all().chains().size();
        try {
            Files.createDirectories(folder);
            for (int c = 0; c < count; c++) {
                int chain = c;
                OutputFile.of(option, file(folder, c), List.of())
                        .write(out -> ChainCsv.write(result, table, chain, out));
            }
            List<Path> all = files(folder);
            for (Path stale : all.subList(count, all.size())) {
                Files.delete(stale);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(folder + " was not written: " + failure, failure);
        }
    }
}
