package org.costate.cli.batch;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.costate.core.InputException;
import org.costate.results.internal.json.Json;
import org.costate.results.internal.text.OutputFile;
import org.jspecify.annotations.Nullable;

/**
 * The table of {@code --output}, and the journal beside it. A result goes into the journal before it goes into the
 * table, and each run first makes the table anew from the journal, so a crash at any moment loses and doubles nothing.
 */
final class SavedTable implements Closeable {
    private static final String FORMAT = "costate-batch";
    private static final int FORMAT_VERSION = 1;
    private static final String ELSEWHERE = "choose another --output, or delete this file to start again";

    private final Path named;
    private final OutputFile table;
    private final LineFile journalFile;
    private final Columns columns;
    private @Nullable LineFile rows;

    SavedTable(Path named, Collection<Path> inputs, Columns columns) throws IOException {
        this.named = named;
        this.columns = columns;
        table = OutputFile.of("--output", named, inputs);
        if (Files.exists(named) && !Files.isRegularFile(named)) {
            throw refusal("a batch reads its table again, so name a plain file");
        }
        if (hasContent(named) && !hasContent(journalOf(named))) {
            throw refusal("this file exists, and has no " + journalOf(named) + " to go on from; " + ELSEWHERE);
        }
        journalFile = LineFile.open(
                OutputFile.of("--output", journalOf(named), inputs).path());
    }

    static Path journalOf(Path table) {
        return Path.of(table + ".journal");
    }

    private static boolean hasContent(Path file) throws IOException {
        return Files.exists(file) && Files.size(file) > 0;
    }

    /** Returns the results of earlier runs that still hold, and leaves just those in the table. */
    Journal resume(BatchSettings settings, List<Case> cases) throws IOException {
        if (!journalFile.lock()) {
            throw refusal("another batch is writing this table; wait for it, or choose another name");
        }
        Journal journal = new Journal(journalFile, cases.size());
        LineFile.Line header = journalFile.read(0);
        Map<?, ?> earlier = journalFile.isEmpty() ? Map.of() : settingsIn(header);
        List<String> differences = settings.differences(earlier);
        if (hasContent(named) && !differences.isEmpty() && !(header != null && hasOnlyFailures(header.next()))) {
            throw refusal("this table was made with " + String.join(", ", differences)
                    + ", and results must not be mixed; run the command as before, " + ELSEWHERE);
        }
        if (header != null && differences.isEmpty() && Files.exists(named)) {
            adopt(journal, cases, scan(header.next()));
        } else {
            journalFile.truncate(0);
            journalFile.append(Json.object()
                    .with("format", FORMAT)
                    .with("formatVersion", FORMAT_VERSION)
                    .with("settings", settings.values())
                    .toLine());
        }
        rewrite(journal);
        rows = LineFile.open(table.path());
        return journal;
    }

    /** A run in which all failed, as for want of an option, must not stand in the way of the mended command. */
    private boolean hasOnlyFailures(long first) {
        for (LineFile.Line line = journalFile.read(first); line != null; line = journalFile.read(line.next())) {
            if (!Entry.parse(line.text()).map(Entry::isFailed).orElse(true)) {
                return false;
            }
        }
        return true;
    }

    private Map<?, ?> settingsIn(LineFile.@Nullable Line header) {
        if (header == null
                || !header.text().startsWith("{\"format\":\"" + FORMAT + "\"")
                || !(Json.parse(journalOf(named).toString(), header.text()) instanceof Map<?, ?> fields)) {
            throw refusal(journalOf(named) + " is in the way, and is no journal of a batch; choose another name");
        }
        if (fields.get("formatVersion") instanceof Double version
                && version <= FORMAT_VERSION
                && fields.get("settings") instanceof Map<?, ?> settings) {
            return settings;
        }
        throw refusal("a newer Costate wrote " + journalOf(named) + "; upgrade to go on, or choose another name");
    }

    /** Returns where the last result of each name starts, unless it is a failure: those are tried again. */
    private Map<String, Long> scan(long first) throws IOException {
        Map<String, Long> starts = new HashMap<>();
        Set<Integer> written = new HashSet<>(Set.of(columns.header().hashCode()));
        long start = first;
        for (LineFile.Line line = journalFile.read(start); line != null; line = journalFile.read(start)) {
            Entry entry = Entry.parse(line.text()).orElse(null);
            if (entry != null) {
                written.add(columns.row(entry).hashCode());
                starts.put(entry.name(), start);
                if (entry.isFailed()) {
                    starts.remove(entry.name());
                }
            }
            start = line.next();
        }
        requireUnedited(written);
        journalFile.truncate(start);
        return starts;
    }

    /** Making the table anew would wipe out what someone has typed into it. */
    private void requireUnedited(Set<Integer> written) throws IOException {
        try (LineFile old = LineFile.open(table.path())) {
            int number = 1;
            for (LineFile.Line line = old.read(0); line != null; line = old.read(line.next()), number++) {
                if (!written.contains(line.text().hashCode())) {
                    throw new InputException(named + ":" + number + ": this line is not as the batch wrote it. Copy the"
                            + " table if you need the change, then empty the file; its journal will restore it");
                }
            }
        }
    }

    private void adopt(Journal journal, List<Case> cases, Map<String, Long> starts) throws IOException {
        for (int index = 0; index < cases.size(); index++) {
            Long start = starts.remove(cases.get(index).name());
            if (start != null
                    && journal.at(start)
                            .digest()
                            .equals(cases.get(index).digest().get())) {
                journal.adopt(index, start);
            }
        }
        if (!starts.isEmpty() && hasContent(named)) {
            throw refusal(
                    "this table has a result for " + starts.keySet().iterator().next()
                            + ", which this command does not fit. Name its data too, or choose another --output; or empty the"
                            + " file to keep only the results that are named");
        }
    }

    void append(Entry entry) {
        if (rows != null) {
            rows.append(columns.row(entry));
        }
    }

    /** Replaces the table, all at once, by the journal's results in the order of the cases. */
    void rewrite(Journal journal) throws IOException {
        if (rows != null) {
            rows.close();
        }
        journalFile.force();
        table.write(out -> {
            out.write(columns.header() + "\n");
            for (Iterator<Entry> entries = journal.entries().iterator(); entries.hasNext(); ) {
                out.write(columns.row(entries.next()) + "\n");
            }
        });
    }

    private InputException refusal(String reason) {
        return new InputException("--output " + named + ": " + reason);
    }

    @Override
    public void close() throws IOException {
        try (journalFile) {
            if (rows != null) {
                rows.close();
            }
        }
    }
}
