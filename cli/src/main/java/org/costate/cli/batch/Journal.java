package org.costate.cli.batch;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** The results of a batch's cases. They stay on disk; memory holds only where each one starts. */
final class Journal {
    private static final long NONE = -1;

    private final LineFile file;
    private final long[] starts;

    Journal(LineFile file, int cases) {
        this.file = file;
        starts = new long[cases];
        Arrays.fill(starts, NONE);
    }

    /** Takes a line that is in the file already as a case's result. */
    void adopt(int index, long start) {
        starts[index] = start;
    }

    void add(int index, String line) {
        adopt(index, file.append(line));
    }

    boolean has(int index) {
        return starts[index] != NONE;
    }

    int count() {
        return (int) Arrays.stream(starts).filter(start -> start != NONE).count();
    }

    Entry at(long start) {
        return Entry.parse(Objects.requireNonNull(file.read(start)).text()).orElseThrow();
    }

    /** Reads the results one at a time, in the order of the cases. */
    Stream<Entry> entries() {
        return Arrays.stream(starts).filter(start -> start != NONE).mapToObj(this::at);
    }

    /** Returns the fits by name, as a view that reads each when it is reached. */
    Map<String, Map<?, ?>> fits() {
        return new AbstractMap<>() {
            @Override
            public Set<Map.Entry<String, Map<?, ?>>> entrySet() {
                return new AbstractSet<>() {
                    @Override
                    public int size() {
                        return count();
                    }

                    @Override
                    public Iterator<Map.Entry<String, Map<?, ?>>> iterator() {
                        return entries()
                                .map(entry -> Map.<String, Map<?, ?>>entry(entry.name(), entry.fit()))
                                .iterator();
                    }
                };
            }
        };
    }
}
