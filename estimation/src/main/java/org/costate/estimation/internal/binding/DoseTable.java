package org.costate.estimation.internal.binding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.internal.model.Dose;
import org.costate.core.internal.table.ColumnIndex;
import org.costate.core.internal.table.Source;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.text.Excerpts;
import org.costate.ode.internal.dynamics.DoseRecord;
import org.jspecify.annotations.Nullable;

/** Reads the rows of one table as NONMEM does, in a model that has doses: which are doses, and which are samples. */
final class DoseTable {
    private static final int SAMPLE = 0;
    private static final int DOSE = 1;
    private static final int OTHER = 2;
    private static final int RESET = 3;
    private static final int RESET_AND_DOSE = 4;

    private final Request request;
    private final Table table;
    private final List<Dose> statements;
    private final Map<String, Optional<Source>> codes = new HashMap<>();

    /** The cells of each statement's column; null where that stands in another table. */
    private final List<double @Nullable []> amounts = new ArrayList<>();

    DoseTable(Request request, Table table) {
        this.request = request;
        this.table = table;
        statements = request.model().doses();
        for (Dose statement : statements) {
            Source source = request.source(statement.column());
            amounts.add(source.standsIn(table) ? source.column().numbers(request::warn) : null);
        }
    }

    Table table() {
        return table;
    }

    /** Returns one of NONMEM's columns, unless the model reads it for something else. */
    Optional<Source> column(String name) {
        return codes.computeIfAbsent(name, key -> {
            List<Source> found = new ColumnIndex(List.of(table))
                    .find(name, ColumnIndex.WITHOUT_CASE).stream()
                            .filter(source -> !request.matching().isUsed(source))
                            .toList();
            if (found.size() > 1) {
                throw ColumnIndex.ambiguous(name, found, "Rename one of them.");
            }
            return found.stream().findFirst();
        });
    }

    private double cell(String name, int row) {
        Source source = column(name).orElse(null);
        return source == null ? Double.NaN : source.column().numbers(request::warn)[row];
    }

    /** Returns a cell, with 0 for a missing one. */
    private double number(String name, int row) {
        double value = cell(name, row);
        return Double.isNaN(value) ? 0 : value;
    }

    private double code(String name, int row, double most, String meanings) {
        double value = number(name, row);
        if (value < 0 || value > most || value != Math.rint(value)) {
            throw error(row, name + " is " + Excerpts.number(value) + ", which is not understood. Write " + meanings);
        }
        return value;
    }

    private InputException error(int row, String message) {
        return new InputException(table.place(row) + ": " + message + ".");
    }

    /** Returns what a statement's column has in a row, or NaN. */
    private double amount(int statement, int row) {
        double[] cells = amounts.get(statement);
        return cells == null ? Double.NaN : cells[row];
    }

    private boolean hasAmount(int row) {
        return IntStream.range(0, statements.size()).anyMatch(statement -> Math.abs(amount(statement, row)) > 0);
    }

    private boolean isSteady(int row) {
        return code("SS", row, 1, "1 for a dose at steady state, or 0") == 1;
    }

    /** Returns the row's EVID, which follows from its amount where the file gives none. */
    private int event(int row) {
        if (Double.isNaN(cell("EVID", row))) {
            return hasAmount(row) || (number("RATE", row) > 0 && isSteady(row)) ? DOSE : SAMPLE;
        }
        int event = (int) code(
                "EVID",
                row,
                RESET_AND_DOSE,
                "0 for a sample, 1 for a dose, 2 for neither, 3 for a reset, or 4 for a reset and a dose");
        if (event != DOSE && event != RESET_AND_DOSE && hasAmount(row)) {
            throw error(
                    row,
                    "this row has an amount, but its EVID of " + event
                            + " says that it is no dose. Make EVID 1, or the amount 0");
        }
        return event;
    }

    /** Tells whether a row gives a dose or resets the model. */
    boolean acts(int row) {
        int event = event(row);
        return event != SAMPLE && event != OTHER;
    }

    boolean resets(int row) {
        return event(row) >= RESET;
    }

    boolean isSample(int row) {
        return code("MDV", row, 1, "1 where the row has no measurement, or 0") == 0 && event(row) == SAMPLE;
    }

    /** Tells whether a row is a dose, and nothing in the file says that what else it holds is no measurement. */
    boolean mayHideSample(int row) {
        double missing = cell("MDV", row);
        return acts(row) && (missing == 0 || (Double.isNaN(missing) && Double.isNaN(cell("EVID", row))));
    }

    /** Reads a row that {@link #acts}. */
    Regimen.Row read(int row, double time, Set<String> beside) {
        if (!Double.isFinite(time)) {
            throw error(row, "this dose or reset has no finite time. Give it one, or delete the row");
        }
        if (event(row) == RESET) {
            return new Regimen.Row(DoseRecord.reset(time), table.file(), table.lines()[row], beside, 0, 0);
        }
        double additional = code("ADDL", row, Integer.MAX_VALUE, "the number of additional doses");
        double interval = number("II", row);
        boolean flows = isSteady(row) && interval == 0 && !hasAmount(row);
        if (interval < 0 || (interval == 0 && (additional > 0 || (isSteady(row) && !flows)))) {
            throw error(
                    row,
                    "this dose is repeated, but its II is " + Excerpts.number(interval)
                            + ". Give the time between two doses in the column II");
        }
        DoseRecord record = new DoseRecord(
                time, resets(row), isSteady(row) ? interval : Double.NaN, flows ? flow(row) : doses(row));
        return new Regimen.Row(record, table.file(), table.lines()[row], beside, additional, interval);
    }

    private List<DoseRecord.Amount> doses(int row) {
        if (IntStream.range(0, statements.size()).allMatch(statement -> Double.isNaN(amount(statement, row)))) {
            throw error(
                    row,
                    "EVID says that this row is a dose, but it has no amount in "
                            + statements.stream().map(Dose::column).distinct().collect(Collectors.joining(" or "))
                            + ". Give the amount, or make EVID 2");
        }
        int[] takers = takers(row, statement -> Math.abs(amount(statement, row)) > 0);
        if (number("RATE", row) == DoseRecord.MODELLED
                && takers.length > 0
                && Arrays.stream(takers).allMatch(taker -> statements.get(taker).duration() == null)) {
            throw error(
                    row,
                    "a RATE of -2 asks for the model's duration, but " + placeOf(takers[0])
                            + " gives none. Add the option `duration` there, or give the rate itself");
        }
        return Arrays.stream(takers)
                .mapToObj(taker -> new DoseRecord.Amount(taker, amount(taker, row), rate(taker, row)))
                .toList();
    }

    /** With no amount and no interval, a steady state is that of an infusion which has run for ever and ends here. */
    private List<DoseRecord.Amount> flow(int row) {
        double rate = number("RATE", row);
        int[] takers = takers(row, statement -> rate != 0 && amounts.get(statement) != null);
        if (rate < 0 || (rate > 0 && takers.length != 1)) {
            throw error(
                    row,
                    "with SS and no amount, this row is a constant infusion. It needs a positive RATE, and"
                            + " exactly one dose statement that takes it");
        }
        return Arrays.stream(takers)
                .mapToObj(taker -> new DoseRecord.Amount(taker, 0, rate))
                .toList();
    }

    /** Returns those of some statements that take a row. Each of their columns must be taken by one. */
    private int[] takers(int row, IntPredicate concerned) {
        int[] all = IntStream.range(0, statements.size()).filter(concerned).toArray();
        int[] takers =
                Arrays.stream(all).filter(statement -> takes(statement, row)).toArray();
        for (int statement : all) {
            String column = statements.get(statement).column();
            if (Arrays.stream(takers)
                    .noneMatch(taker -> statements.get(taker).column().equals(column))) {
                int compartment = compartment(row);
                throw error(
                        row,
                        "this dose goes into compartment " + compartment + ", which no statement takes. Add `dose "
                                + column + " into STATE: compartment " + compartment
                                + "` to the model, or correct CMT");
            }
        }
        return takers;
    }

    private boolean takes(int statement, int row) {
        int wanted = statements.get(statement).compartment();
        return wanted == 0 || wanted == compartment(row);
    }

    /** NONMEM's default, where CMT is 0 or missing, is the first. */
    private int compartment(int row) {
        return (int) Math.max(1, code("CMT", row, Integer.MAX_VALUE, "the number of the dose's compartment"));
    }

    private double rate(int statement, int row) {
        boolean hasDuration = statements.get(statement).duration() != null;
        double rate = column("RATE").isPresent() ? number("RATE", row) : DoseRecord.MODELLED;
        if (rate == DoseRecord.MODELLED) {
            return hasDuration ? rate : 0;
        } else if (rate < 0) {
            throw error(
                    row,
                    "RATE is " + Excerpts.number(rate) + ", which is not understood. Write 0 for a bolus, the"
                            + " rate of an infusion, or -2 for the model's duration");
        } else if (rate > 0 && amount(statement, row) < 0) {
            throw error(row, "this infusion has a negative amount. Give it as a bolus, or with a RATE of -2");
        }
        return rate;
    }

    String placeOf(int statement) {
        return request.model().text().place(statements.get(statement).line());
    }
}
