package org.costate.estimation.internal.binding;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.model.Constant;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.ColumnIndex;
import org.costate.core.internal.table.Experiment;
import org.costate.core.internal.table.Headers;
import org.costate.core.internal.table.Source;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.text.Setting;
import org.costate.core.internal.text.Spelling;
import org.jspecify.annotations.Nullable;

/** Which column feeds which of a model's names, in one experiment. */
public final class Matching {
    private final Experiment experiment;
    private final ColumnIndex index;
    private final Consumer<Warning> warnings;
    private final Set<String> names = new LinkedHashSet<>();
    private final Set<String> series = new LinkedHashSet<>();
    private final Map<String, Source> sources = new HashMap<>();
    private final Map<Source, String> feeds = new HashMap<>();
    private final Set<Source> measured = new HashSet<>();
    private final IdentityHashMap<Table, TimeColumn> timeColumns = new IdentityHashMap<>();
    private final List<Source> chosenTimes;

    /**
     * Matches all names that can be matched.
     *
     * @param model null to find only the time columns
     * @throws InputException if a name has two columns, or a choice of the user's has none
     */
    public Matching(@Nullable ModelDefinition model, Experiment experiment, Consumer<Warning> warnings) {
        this.experiment = experiment;
        this.index = new ColumnIndex(experiment.tables());
        this.warnings = warnings;
        String time = experiment.columns().get("t");
        chosenTimes = time == null ? List.of() : chosen("t", time);
        if (model != null) {
            model.inputs().forEach(input -> names.add(input.name()));
            model.observations().forEach(observation -> names.add(observation.column()));
            names.addAll(model.firsts());
            series.addAll(names);
            model.doses().forEach(dose -> names.add(dose.column()));
            model.constants().stream().filter(Constant::perExperiment).forEach(constant -> names.add(constant.name()));
            experiment.columns().forEach(this::choose);
            for (int level = 0; level < ColumnIndex.LEVELS; level++) {
                match(level);
            }
            model.observations()
                    .forEach(observation -> source(observation.column()).ifPresent(measured::add));
        }
    }

    /** Returns the inputs, the observed columns and those that {@code first} names. */
    public Set<String> names() {
        return Collections.unmodifiableSet(series);
    }

    /** Returns those, and the names of doses and of constants per experiment. */
    public Set<String> allNames() {
        return Collections.unmodifiableSet(names);
    }

    public Optional<Source> source(String name) {
        return Optional.ofNullable(sources.get(name));
    }

    /** Returns the column for a name, or says how to give one. */
    Source required(String name, String place) {
        Source source = sources.get(name);
        if (source != null) {
            return source;
        }
        if (experiment.tables().isEmpty()) {
            throw new InputException(place + ": the model needs the column " + name
                    + ", but there is no data. Name a data file after the model.");
        }
        throw new InputException(place + ": the data has no column for " + name + ". " + index.listing(name)
                + " Say which one it is with " + Setting.COLUMN.to(name, "HEADER") + ", or give its number from 1."
                + " To make it from other columns, give " + Setting.DERIVE.to(name, "FORMULA")
                + ", which a saved fit does not keep."
                + LongTableSearch.advice(experiment, name));
    }

    boolean isUsed(Source source) {
        return feeds.containsKey(source);
    }

    /** Returns the header of a column that feeds nothing, and is spelt much like a name. */
    Optional<String> misspelling(String name) {
        List<String> unused = new ArrayList<>();
        for (Table table : experiment.tables()) {
            List<Integer> time = Binding.timeColumns(this, table);
            for (int column = 0; column < table.columns().size(); column++) {
                if (!isUsed(new Source(table, column)) && !time.contains(column) && !table.isLong()) {
                    unused.add(Headers.withoutUnit(table.columns().get(column).header()));
                }
            }
        }
        return Spelling.nearest(name, unused);
    }

    /** Returns the tables that feed one of the {@link #names}, in their order. */
    List<Table> usedTables() {
        return experiment.tables().stream()
                .filter(table -> series.stream()
                        .anyMatch(name -> source(name)
                                .filter(source -> source.standsIn(table))
                                .isPresent()))
                .toList();
    }

    /** Tells whether the model reads a column of a table, be it only for doses or a constant. */
    boolean reads(Table table) {
        return feeds.keySet().stream().anyMatch(source -> source.standsIn(table));
    }

    /** Returns the search for a table's time column. */
    public TimeColumn timeColumn(Table table) {
        return timeColumns.computeIfAbsent(table, key -> new TimeColumn(key, chosenTimes, feeds.keySet(), measured));
    }

    private List<Source> chosen(String name, String choice) {
        List<Source> found = index.chosen(choice);
        if (found.isEmpty()) {
            throw new InputException(Setting.COLUMN.to(name, choice) + ": there is no such column. "
                    + (experiment.tables().isEmpty() ? "Name a data file." : index.listing(choice)));
        }
        return found;
    }

    private void choose(String name, String choice) {
        if (name.equals("t")) {
            return;
        }
        if (!names.contains(name)) {
            throw new InputException(Setting.COLUMN.to(name, choice) + ": the model reads no column " + name + ". "
                    + Spelling.nearest(name, names)
                            .map(near -> "Did you mean " + near + "?")
                            .orElse("Write the model's name first: " + Setting.COLUMN.to("NAME", "HEADER") + "."));
        }
        assign(name, chosen(name, choice));
    }

    private void match(int level) {
        Set<Source> taken = new HashSet<>(feeds.keySet());
        for (String name : names) {
            if (sources.containsKey(name)) {
                continue;
            }
            List<Source> found = new ArrayList<>(index.find(name, level));
            if (level > 0) {
                found.removeIf(source -> taken.contains(source) || isTime(source));
            }
            if (!found.isEmpty()) {
                checkLooseMatch(name, found.get(0), level);
                assign(name, found);
            }
        }
    }

    private boolean isTime(Source source) {
        return new TimeColumn(source.table(), chosenTimes, Set.of(), Set.of()).named() == source.index();
    }

    private void checkLooseMatch(String name, Source source, int level) {
        String rival = feeds.get(source);
        if (level > 0 && rival != null) {
            throw new InputException(
                    source.table().file() + ": " + source.table().describe(source.index()) + " could be " + rival
                            + " or " + name + ". Say which with " + Setting.COLUMN.to("NAME", "HEADER") + ".");
        }
        if (level == ColumnIndex.BY_FILE_NAME) {
            warnings.accept(new Warning(
                    "column-by-file-name",
                    source.describe() + " was taken for " + name + " because of the file's name. Confirm it with" + " "
                            + Setting.COLUMN.to(name, source.table().name() + ":2") + "."));
        }
    }

    private void assign(String name, List<Source> found) {
        Source first = found.get(0);
        for (Source other : found) {
            if (!other.standsIn(first.table())) {
                throw new InputException(other.table().file() + ": both this file and "
                        + first.table().file() + " have a column for " + name
                        + ". If they are separate runs, give each its own " + Setting.EXPERIMENT
                        + "; otherwise choose one with"
                        + " " + Setting.COLUMN.to(name, "FILE:HEADER") + ".");
            }
        }
        if (found.size() > 1) {
            throw ColumnIndex.ambiguous(name, found, "Say which with " + Setting.COLUMN.to(name, "NUMBER") + ".");
        }
        sources.put(name, first);
        feeds.put(first, name);
    }
}
