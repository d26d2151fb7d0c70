package org.costate.estimation.internal.binding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.model.Dose;
import org.costate.core.internal.model.Event;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.model.Trigger;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.table.Source;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.table.Timeline;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Setting;
import org.costate.ode.internal.dynamics.DoseRecord;

/** Finds the doses of one experiment, and keeps their rows out of its measurements. */
final class DoseBinding {
    private final Request request;
    private final ModelDefinition model;
    private final List<DoseTable> tables = new ArrayList<>();

    /** The timeline of each of those tables, as written and as it is used. */
    private final IdentityHashMap<Table, Map.Entry<Timeline, Timeline>> timelines = new IdentityHashMap<>();

    private final List<TimeAxis.Entry> entries = new ArrayList<>();

    DoseBinding(Request request) {
        this.request = request;
        model = request.model();
        for (Table table : model.doses().isEmpty()
                ? List.<Table>of()
                : request.experiment().tables()) {
            OptionalInt column = firstColumnIn(table);
            if (column.isPresent()) {
                DoseTable doses = new DoseTable(request, table);
                Timeline written = request.timeline(table, column.getAsInt());
                Timeline unfolded = Occasions.unfold(request, doses, written);
                tables.add(doses);
                entries.add(new TimeAxis.Entry(table, unfolded));
                timelines.put(table, Map.entry(written, unfolded));
            }
        }
    }

    /** Returns the first column of a table that holds doses, or else measurements. */
    private OptionalInt firstColumnIn(Table table) {
        return Stream.concat(
                        model.doses().stream().map(Dose::column),
                        model.observations().stream().map(Observation::column))
                .flatMap(name -> request.matching().source(name).stream())
                .filter(source -> source.standsIn(table))
                .mapToInt(Source::index)
                .findFirst();
    }

    /** Returns the instants of a column's rows, running on through resets. */
    Timeline timeline(Table table, int column) {
        Timeline written = request.timeline(table, column);
        Map.Entry<Timeline, Timeline> own = timelines.get(table);
        return own != null && own.getKey().equals(written) ? own.getValue() : written;
    }

    /** Returns the timelines of the tables that it reads. */
    List<TimeAxis.Entry> entries() {
        return entries;
    }

    /** Returns the column of a series, without the rows that hold no measurement. An input counts on every row. */
    Source samplesOf(String name) {
        Source source = request.source(name);
        for (DoseTable doses : tables) {
            Table table = doses.table();
            if (source.standsIn(table) && !request.isInput(name)) {
                warnOfHiddenSample(doses, source);
                Source samples = new Source(table.withRows(doses::isSample), source.index());
                warnOfCompartments(doses, samples);
                return samples;
            }
        }
        return source;
    }

    private void warnOfHiddenSample(DoseTable doses, Source source) {
        double[] cells = source.column().readings(request::warn).values();
        Arrays.stream(source.table().rows())
                .filter(row -> Math.abs(cells[row]) > 0 && doses.mayHideSample(row))
                .findFirst()
                .ifPresent(row -> request.warn(new Warning(
                        "sample-on-dose",
                        source.table().place(row) + ": this row is a dose, so its "
                                + source.table().describe(source.index()) + " is left out, as is any other like it."
                                + " Give a measurement a row of its own, above the dose if it was taken before.")));
    }

    private void warnOfCompartments(DoseTable doses, Source samples) {
        Source compartments = doses.column("CMT").orElse(null);
        double[] cells = samples.column().readings(request::warn).values();
        IntStream measured = Arrays.stream(samples.table().rows()).filter(row -> !Double.isNaN(cells[row]));
        if (compartments != null && labels(compartments, measured) > 1) {
            request.warn(new Warning(
                    "pooled-series",
                    samples.describe() + " is read as one series, though its rows differ in CMT. If they measure"
                            + " different things, give "
                            + Setting.LONG.to(
                                    compartments.column().header(),
                                    samples.column().header()) + "."));
        }
    }

    /** Counts the different labels that a column has in some rows, apart from those for none. */
    private static long labels(Source source, IntStream rows) {
        return rows.mapToObj(source.column().labels()::get)
                .filter(label -> !List.of("", ".", "0").contains(label))
                .distinct()
                .count();
    }

    /** Reads the doses. Those that are additional are placed on the instants of rows that they all but hit. */
    Regimen regimen(TimeAxis axis) {
        if (tables.isEmpty()) {
            return Regimen.NONE;
        }
        List<Regimen.Row> rows = new ArrayList<>();
        List<Series> others = new ArrayList<>();
        List<double[]> instants = new ArrayList<>();
        for (int i = 0; i < tables.size(); i++) {
            DoseTable doses = tables.get(i);
            Timeline timeline = entries.get(i).timeline();
            Set<String> beside = namesIn(doses.table());
            Arrays.stream(doses.table().rows())
                    .filter(doses::acts)
                    .forEach(row -> rows.add(doses.read(row, axis.time(timeline.values()[row]), beside)));
            others.add(Samples.ofInstants(doses.table().withRows(row -> !doses.acts(row)), timeline, axis));
            instants.add(Samples.ofInstants(doses.table(), timeline, axis).times());
            warnOfUnusedOptions(doses);
        }
        rows.sort(Comparator.comparingDouble(row -> row.record().time()));
        return new Regimen(
                List.copyOf(rows),
                List.copyOf(others),
                Samples.distinct(instants, -Double.MAX_VALUE, Double.MAX_VALUE));
    }

    private Set<String> namesIn(Table table) {
        Stream<String> names = request.matching().names().stream()
                .filter(name -> request.matching()
                        .source(name)
                        .filter(source -> source.standsIn(table))
                        .isPresent());
        return Stream.concat(names, Stream.of("t")).collect(Collectors.toUnmodifiableSet());
    }

    private void warnOfUnusedOptions(DoseTable doses) {
        Table table = doses.table();
        for (int i = 0; i < model.doses().size(); i++) {
            Dose statement = model.doses().get(i);
            Source amounts = request.source(statement.column());
            Source rates = doses.column("RATE").orElse(null);
            if (amounts.standsIn(table)
                    && statement.duration() != null
                    && rates != null
                    && Arrays.stream(rates.column().numbers(request::warn))
                            .noneMatch(rate -> rate == DoseRecord.MODELLED)) {
                request.warn(new Warning(
                        "unused-duration",
                        doses.placeOf(i) + ": this duration is never used, for " + table.file()
                                + " has a column RATE and no row with -2 in it. Write -2 where the duration holds."));
            }
            Source compartments = doses.column("CMT").orElse(null);
            double[] cells = amounts.column().numbers(request::warn);
            if (amounts.standsIn(table)
                    && statement.compartment() == 0
                    && compartments != null
                    && labels(compartments, Arrays.stream(table.rows()).filter(row -> Math.abs(cells[row]) > 0)) > 1) {
                request.warn(
                        new Warning(
                                "pooled-doses",
                                doses.placeOf(i) + ": this takes all doses of " + table.file()
                                        + ", though they differ in CMT. If it should take some, add the option `compartment`."));
            }
        }
    }

    /** Returns the initial instant of a model that starts with its data, given where it would be without doses. */
    static double start(Regimen regimen, TimeAxis axis, double otherwise) {
        double first = regimen.rows().stream()
                .mapToDouble(row -> row.record().time())
                .filter(time -> time >= axis.from())
                .reduce(otherwise, Math::min);
        List<DoseRecord> earlier = regimen.records(axis.from(), first);
        return earlier.isEmpty() ? first : earlier.get(0).time();
    }

    /** Refuses a dose before the initial instant, or warns of it if the window leaves it out. */
    void checkNotBefore(Regimen regimen, TimeAxis axis, double start) {
        for (Regimen.Row row : regimen.rows()) {
            double time = row.record().time();
            if (time < start && time >= axis.from()) {
                throw new InputException(row.place() + ": this dose or reset comes at " + axis.describe(time)
                        + ", before the model's initial instant t = " + Excerpts.number(start)
                        + ". Write the initial values as x(start), or leave the earlier rows out with "
                        + Setting.FROM.to(Excerpts.number(start)) + ".");
            }
        }
        regimen.rows().stream()
                .filter(row -> row.record().time() < start)
                .findFirst()
                .ifPresent(row -> request.warn(new Warning(
                        "early-dose",
                        row.place() + ": this dose, like any other before the model starts at " + axis.describe(start)
                                + ", is not given. The initial values must account for what is left of it.")));
    }

    /** Refuses a steady state in a model that remembers more than its state from one interval to the next. */
    void checkSteadyStates(Regimen regimen) {
        OptionalInt line = IntStream.concat(
                        Feature.DELAYED_STATES.firstLineIn(model).stream(),
                        model.events().stream()
                                .filter(event -> event.trigger() instanceof Trigger.When when && when.waiting() != null)
                                .mapToInt(Event::line))
                .min();
        for (Regimen.Row row : line.isPresent() ? regimen.rows() : List.<Regimen.Row>of()) {
            if (row.record().isSteady()) {
                throw model.text()
                        .error(
                                line.getAsInt(),
                                "the steady state that " + row.place()
                                        + " asks for cannot take a delay or an event that waits; write out the earlier doses with ADDL");
            }
        }
    }
}
