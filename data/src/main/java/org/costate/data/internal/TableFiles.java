package org.costate.data.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import org.costate.core.InputException;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.text.TextFiles;
import org.costate.data.ReadOptions;

/** Tells the kinds of file apart by their first bytes, whatever their names, and reads each as a table. */
public final class TableFiles {
    private static final int MARK_LENGTH = 4;
    private static final int BUFFER = 65_536;
    private static final Map<String, String> REFUSED = Map.of(
            "d0cf11e0", "an old or password-protected Excel workbook. Save it as .xlsx without a password, or as CSV.",
            "50415231",
                    "a Parquet file, which Costate does not read. Save it as CSV, as with pandas:"
                            + " read_parquet(FILE).to_csv('data.csv').",
            "89484446", "an HDF5 or NetCDF file. Export it as CSV.",
            "25504446", "a PDF file. Save the table as CSV.",
            "fd377a58", "packed with xz. Unpack it, or pack it with gzip.",
            "28b52ffd", "packed with zstd. Unpack it, or pack it with gzip.");

    private TableFiles() {}

    /** Reads a file. */
    public static TableReading read(Path file, ReadOptions options) {
        try (InputStream bytes = TextFiles.open(file)) {
            return read(bytes, ReadRequest.of(file.toString(), options));
        } catch (IOException failure) {
            throw TextFiles.unreadable(file.toString(), failure);
        }
    }

    /** Reads a stream to its end. */
    public static TableReading read(InputStream bytes, ReadRequest request) {
        try {
            Map<String, String> facts = new LinkedHashMap<>();
            Table table = read(bytes, request, facts);
            return new TableReading(table, Collections.unmodifiableMap(facts));
        } catch (IOException failure) {
            throw TextFiles.unreadable(request.file(), failure);
        } catch (UncheckedIOException failure) {
            throw TextFiles.unreadable(request.file(), Objects.requireNonNull(failure.getCause()));
        } catch (OutOfMemoryError full) {
            // Several files may each keep to the limit and still not fit; what this one took is garbage by now.
            throw new InputException(
                    String.valueOf(request.limits().outOfMemory(request.file()).getMessage()), full);
        }
    }

    private static Table read(InputStream source, ReadRequest request, Map<String, String> facts) throws IOException {
        PushbackInputStream bytes = new PeekedStream(source);
        byte[] start = bytes.readNBytes(MARK_LENGTH);
        bytes.unread(start);
        String mark = HexFormat.of().formatHex(start);
        if (mark.startsWith("1f8b")) {
            if (facts.put("packing", "gzip") != null) {
                throw request.error(0, "the file is packed twice. Unpack it once.");
            }
            try (InputStream unpacked = new GZIPInputStream(bytes, BUFFER)) {
                return read(unpacked, request, facts);
            }
        }
        if (REFUSED.containsKey(mark)) {
            throw request.error(0, "this is " + REFUSED.get(mark));
        }
        return mark.equals("504b0304")
                ? SheetTables.read(bytes, request, facts)
                : TextTables.read(bytes, request, facts);
    }

    private static final class PeekedStream extends PushbackInputStream {
        PeekedStream(InputStream source) {
            super(source, MARK_LENGTH);
        }

        /** Java's gzip reader drops the later members of a joined file if a pipe has no byte ready at that moment. */
        @Override
        public int available() {
            return 1;
        }
    }
}
