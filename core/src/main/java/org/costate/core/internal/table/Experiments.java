package org.costate.core.internal.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Setting;

/** The one implementation of {@link Dataset}. It holds at least one experiment. */
public record Experiments(List<Experiment> list) implements Dataset {
    /** Returns one experiment, named after its first table. */
    public static Experiments of(List<Table> tables) {
        String name = tables.isEmpty() ? "data" : tables.get(0).name();
        return new Experiments(List.of(new Experiment(name, tables)));
    }

    /** Returns the experiments of a dataset. */
    public static List<Experiment> in(Dataset dataset) {
        return ((Experiments) dataset).list;
    }

    /** Gathers datasets under new names. */
    public static Experiments named(Map<String, Dataset> datasets) {
        if (datasets.isEmpty()) {
            throw new InputException("There is no experiment. Give at least one, or use Dataset.empty().");
        }
        List<Experiment> all = new ArrayList<>();
        for (Map.Entry<String, Dataset> entry : datasets.entrySet()) {
            List<Experiment> parts = in(entry.getValue());
            for (Experiment part : parts) {
                String name = parts.size() == 1 ? entry.getKey() : entry.getKey() + "/" + part.name();
                all.add(part.withTables(name, part.tables()));
            }
        }
        return distinct(all);
    }

    private static Experiments distinct(List<Experiment> all) {
        Set<String> names = new HashSet<>();
        for (Experiment experiment : all) {
            if (!names.add(experiment.name())) {
                throw new InputException(
                        "Two experiments are named " + Excerpts.quote(experiment.name()) + ". Rename one of them.");
            }
        }
        return new Experiments(List.copyOf(all));
    }

    @Override
    public Dataset and(Dataset other) {
        List<Experiment> others = in(other);
        if (others.size() == 1) {
            Experiment added = others.get(0);
            return map(own -> own.and(list.size() == 1 && own.tables().isEmpty() ? added.name() : own.name(), added));
        }
        if (list.size() > 1) {
            throw new InputException("Both datasets hold several experiments. Join them experiment by experiment,"
                    + " and gather the results with Dataset.ofExperiments.");
        }
        return new Experiments(others).map(added -> list.get(0).and(added.name(), added));
    }

    @Override
    public Dataset withColumn(String name, String headerOrNumber) {
        return map(experiment -> experiment.withColumn(name.strip(), headerOrNumber.strip()));
    }

    @Override
    public Dataset from(double time) {
        return from(Excerpts.number(time));
    }

    @Override
    public Dataset from(String timeOrDate) {
        return map(experiment -> experiment.withWindow(timeOrDate.strip(), experiment.to()));
    }

    @Override
    public Dataset to(double time) {
        return to(Excerpts.number(time));
    }

    @Override
    public Dataset to(String timeOrDate) {
        return map(experiment -> experiment.withWindow(experiment.from(), timeOrDate.strip()));
    }

    @Override
    public Dataset groupedBy(String column) {
        List<Experiment> all = new ArrayList<>();
        for (Experiment experiment : list) {
            all.addAll(Groups.split(experiment, column, list.size() == 1 ? "" : experiment.name() + "/"));
        }
        return distinct(all);
    }

    @Override
    public Map<String, Dataset> experiments() {
        Map<String, Dataset> each = new LinkedHashMap<>();
        for (Experiment experiment : list) {
            each.put(experiment.name(), new Experiments(List.of(experiment)));
        }
        return Collections.unmodifiableMap(each);
    }

    /** Adds a column, as {@link Dataset#withDerived} says. */
    public Experiments derive(String name, String formula) {
        if (name.isBlank()) {
            throw new InputException(Setting.DERIVE.to(name, formula) + ": the column has no name. Give it one.");
        }
        return new DerivedTables(name.strip(), formula.strip()).addTo(this);
    }

    /** Adds the time, as {@link Dataset#withSamplePeriod} says. */
    public Experiments countTime(double period) {
        return CountedTimes.addTo(this, length(Setting.SAMPLE_PERIOD, period));
    }

    /** Asks for means, as {@link Dataset#resampled} says. */
    public Experiments resample(double block) {
        return map(experiment -> experiment.withBlock(length(Setting.RESAMPLE, block)));
    }

    private static double length(Setting setting, double length) {
        if (!(length > 0 && Double.isFinite(length))) {
            throw new InputException(
                    setting.to(Excerpts.number(length)) + ": give a positive length, in the unit of t.");
        }
        return length;
    }

    Experiments map(UnaryOperator<Experiment> change) {
        return new Experiments(list.stream().map(change).toList());
    }

    @Override
    public String toString() {
        return "Dataset" + list.stream().map(Experiment::name).toList();
    }
}
