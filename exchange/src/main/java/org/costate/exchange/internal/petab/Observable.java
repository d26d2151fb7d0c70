package org.costate.exchange.internal.petab;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.internal.text.Excerpts;
import org.costate.exchange.internal.math.MathTerm;
import org.costate.exchange.internal.math.Origin;
import org.costate.exchange.internal.petab.Design.Measurement;
import org.costate.exchange.internal.translation.Translation;

/** A row of the observable table that is measured, with its placeholders filled in from the measurements. */
final class Observable {
    private static final String FORMULA = "observableFormula";
    private static final String NOISE = "noiseFormula";
    private static final int MOST_PLACEHOLDERS = 1000;
    private static final int LONGEST_CHAIN = 10;

    private final TsvRow row;
    private final String id;
    private final Map<String, TsvRow> table;
    private final Entities entities;

    /** The meaning of the placeholders, and of the observables that were read so far. */
    private final Map<String, MathTerm> meanings = new HashMap<>();

    private final List<String> chain = new ArrayList<>();
    private final MathTerm formula;
    private final MathTerm noise;

    /**
     * Reads a row.
     *
     * @param measurements those of this observable, by experiment
     */
    Observable(
            TsvRow row,
            Map<String, TsvRow> table,
            Map<Integer, List<Measurement>> measurements,
            int version,
            Entities entities,
            Selections selections) {
        this.row = row;
        this.table = table;
        this.entities = entities;
        id = row.id("observableId");
        for (String kind : List.of("observable", "noise")) {
            List<String> placeholders = version == 1 ? numbered(kind) : row.list(kind + "Placeholders");
            Collection<TsvRow> distinct = firstWithEachCell(measurements, kind + "Parameters");
            distinct.forEach(measurement -> requireCount(measurement, kind, placeholders.size()));
            for (int index = 0; index < placeholders.size(); index++) {
                String name = placeholders.get(index);
                if (!TsvRow.IDENTIFIER.matcher(name).matches()
                        || meanings.containsKey(name)
                        || (version == 2 && entities.has(name))) {
                    throw row.error("the placeholder " + Excerpts.quote(name)
                            + " is no id, or not the only one so called; rename it");
                }
                meanings.put(name, override(name, kind, index, measurements, distinct, selections));
            }
        }
        formula = observable(id);
        noise = PetabFormula.parse(row, NOISE, name -> symbol(name, row));
    }

    /** Returns the rows of the observable table, by id. */
    static Map<String, TsvRow> table(ProblemFile problem) {
        Map<String, TsvRow> table = new LinkedHashMap<>();
        for (TsvRow row : problem.rows(ProblemFile.Kind.OBSERVABLE, "observableId", FORMULA, NOISE)) {
            TsvRow earlier = table.put(row.id("observableId"), row);
            if (earlier != null) {
                throw row.repeated(row.id("observableId"), earlier);
            }
        }
        return table;
    }

    /** Returns the words of a row's formulas. */
    static Stream<String> words(TsvRow row) {
        return TsvRow.IDENTIFIER
                .matcher(row.text(FORMULA) + " " + row.text(NOISE))
                .results()
                .map(MatchResult::group);
    }

    /** Format 1 knows its placeholders by their names. */
    private List<String> numbered(String kind) {
        Pattern placeholder = Pattern.compile(kind + "Parameter([1-9]\\d{0,8})_" + id);
        int count = words(row)
                .map(placeholder::matcher)
                .filter(Matcher::matches)
                .mapToInt(found -> Integer.parseInt(found.group(1)))
                .max()
                .orElse(0);
        if (count > MOST_PLACEHOLDERS) {
            throw row.error(
                    "a placeholder has the number " + count + "; count them from 1, to at most " + MOST_PLACEHOLDERS);
        }
        return IntStream.rangeClosed(1, count)
                .mapToObj(number -> kind + "Parameter" + number + "_" + id)
                .toList();
    }

    /** A long table repeats a few cells, and each needs to be read only once. */
    private static Collection<TsvRow> firstWithEachCell(Map<Integer, List<Measurement>> measurements, String column) {
        Map<String, TsvRow> firsts = new LinkedHashMap<>();
        measurements
                .values()
                .forEach(own -> own.forEach(one -> firsts.putIfAbsent(one.row().raw(column), one.row())));
        return firsts.values();
    }

    private void requireCount(TsvRow measurement, String kind, int count) {
        int given = measurement.list(kind + "Parameters").size();
        if (given != count || count > MOST_PLACEHOLDERS) {
            throw measurement.error(kind + "Parameters has " + given + " value(s), and " + id + " has " + count
                    + " such placeholder(s) at " + row.place() + "; give one for each, and at most "
                    + MOST_PLACEHOLDERS);
        }
    }

    private MathTerm override(
            String name,
            String kind,
            int index,
            Map<Integer, List<Measurement>> measurements,
            Collection<TsvRow> distinct,
            Selections selections) {
        String column = kind + "Parameters";
        Map<String, MathTerm> byCell = new HashMap<>();
        distinct.forEach(measurement -> byCell.put(measurement.raw(column), value(measurement, column, index)));
        Map<Integer, MathTerm> byExperiment = new TreeMap<>();
        Map<Integer, MathTerm> byMeasurement = new TreeMap<>();
        boolean variesWithin = false;
        for (Map.Entry<Integer, List<Measurement>> experiment : measurements.entrySet()) {
            for (Measurement measurement : experiment.getValue()) {
                MathTerm value =
                        Objects.requireNonNull(byCell.get(measurement.row().raw(column)));
                byMeasurement.put(measurement.position(), value);
                MathTerm earlier = byExperiment.put(experiment.getKey(), value);
                variesWithin |= earlier != null && !earlier.equals(value);
            }
        }
        return variesWithin
                ? selections.byMeasurement(kind + "Parameter" + (index + 1), byMeasurement, row.origin())
                : selections.byExperiment(name, byExperiment, row.origin());
    }

    private MathTerm value(TsvRow measurement, String column, int index) {
        String text = measurement.list(column).get(index);
        if (!TsvRow.IDENTIFIER.matcher(text).matches()) {
            return MathTerm.number(measurement.number(column, text));
        }
        return entities.symbol(text, measurement);
    }

    private MathTerm symbol(String name, TsvRow place) {
        boolean isOwn = meanings.containsKey(name) && !table.containsKey(name);
        if (isOwn) {
            return Objects.requireNonNull(meanings.get(name));
        }
        return table.containsKey(name) && !entities.has(name) ? observable(name) : entities.symbol(name, place);
    }

    private MathTerm observable(String name) {
        TsvRow own = Objects.requireNonNull(table.get(name));
        MathTerm term = meanings.get(name);
        if (term == null) {
            if (chain.contains(name) || chain.size() == LONGEST_CHAIN) {
                throw own.error(name + " is defined through itself, or through more than " + LONGEST_CHAIN
                        + " observables; write its formula out");
            }
            chain.add(name);
            term = PetabFormula.parse(own, FORMULA, inner -> symbol(inner, own));
            chain.remove(name);
            meanings.put(name, term);
        }
        return term;
    }

    /** Adds the {@code observe} statement, and returns the name of its column. */
    String writeTo(Translation translation) {
        Origin origin = row.origin();
        String distribution = row.choice("noiseDistribution", "normal", "laplace", "log-normal", "log-laplace");
        String transformation = row.choice("observableTransformation", "lin", "log", "log10");
        if (distribution.startsWith("log") && !transformation.equals("lin")) {
            throw row.error("both the transformation and the distribution take a logarithm; keep one");
        }
        // A spread of s in the decimal logarithm is one of s ln 10 in the natural one.
        MathTerm width = transformation.equals("log10")
                ? origin.placing(() -> noise.times(MathTerm.builtIn("log", MathTerm.number(10))))
                : noise;
        String options = (distribution.startsWith("log") || transformation.startsWith("log") ? "log, " : "")
                + (distribution.endsWith("laplace") ? "laplace, scale " : "sd ")
                + translation.print(width, origin);
        String column = translation.newName(id);
        String name = row.text("observableName");
        translation.append(
                "observe " + column + " = " + translation.print(formula, origin) + ": " + options,
                name.equals(id) ? "" : name,
                origin);
        return column;
    }
}
