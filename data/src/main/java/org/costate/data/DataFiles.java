package org.costate.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.costate.core.Dataset;
import org.costate.core.internal.table.Experiments;
import org.costate.core.internal.table.Table;
import org.costate.data.internal.TableFiles;

/**
 * Reads tables from text files, gzipped ones and {@code .xlsx} workbooks. The encoding, the separator, the header, the
 * decimal mark and the form of dates are found from the file; where it is ambiguous, the error names the option that
 * settles it.
 */
public final class DataFiles {
    private DataFiles() {}

    /**
     * Reads files as one experiment, named after the first.
     *
     * @throws org.costate.core.InputException if a file is unreadable or holds no table. A faulty cell is reported
     *     only when a model uses its column
     */
    public static Dataset read(Path... files) {
        return read(ReadOptions.defaults(), files);
    }

    /** Reads files as one experiment, with options that hold for all of them. */
    public static Dataset read(ReadOptions options, Path... files) {
        List<Table> tables = new ArrayList<>();
        for (Path file : files) {
            tables.add(TableFiles.read(file, options).table());
        }
        return Experiments.of(tables);
    }
}
