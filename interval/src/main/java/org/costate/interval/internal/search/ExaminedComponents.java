package org.costate.interval.internal.search;

import java.util.AbstractList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.interval.Box;
import org.costate.interval.Paving;

/**
 * The components of a set, with what else was proved about them. That travels in this list because {@code Inversion} is a
 * released record: one more component would break each program that takes it apart with a record pattern.
 */
public final class ExaminedComponents extends AbstractList<Paving> {
    private final List<Paving> parts;
    private final Box reports;
    private final Map<String, Double> witness;

    ExaminedComponents(List<Paving> parts, Box reports, Map<String, Double> witness) {
        this.parts = List.copyOf(parts);
        this.reports = reports;
        this.witness = Collections.unmodifiableMap(new LinkedHashMap<>(witness));
    }

    /** Returns a search's own list as it is, and a copy of any other with no report and no witness. */
    public static ExaminedComponents of(List<Paving> parts) {
        return parts instanceof ExaminedComponents examined
                ? examined
                : new ExaminedComponents(parts, new Box(List.of(), List.of()), Map.of());
    }

    public Box reports() {
        return reports;
    }

    public Map<String, Double> witness() {
        return witness;
    }

    @Override
    public Paving get(int index) {
        return parts.get(index);
    }

    @Override
    public int size() {
        return parts.size();
    }
}
