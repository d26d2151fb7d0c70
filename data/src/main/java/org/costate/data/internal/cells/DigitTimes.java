package org.costate.data.internal.cells;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.table.Headers;
import org.costate.core.internal.table.Timeline;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.jspecify.annotations.Nullable;

/**
 * Finds the dates and times of day that pass for numbers, such as 28.01, 240128 or 0830. Taken for values of t, they
 * would jump at the end of each month or hour. Under a header that says date they are dates if they can be; under
 * another, if that makes uneven steps even. A column called t holds numbers.
 */
final class DigitTimes {
    /** Months differ in length by this share. */
    private static final double UNEVEN_MONTHS = 0.11;

    /** Daily rows may leave out this many days, and still be regular. */
    private static final double WIDEST_GAP = 6;

    /** Fewer steps are too often even by chance. */
    private static final int FEWEST_STEPS = 4;

    private static final String DAY = "(0[1-9]|[12]\\d|3[01])";
    private static final String MONTH = "(0[1-9]|1[0-2])";
    private static final String YEAR = "((?:19|20)\\d\\d)";
    private static final Pattern LOOSE_DAY_AND_MONTH = Pattern.compile("([1-9]|[12]\\d|3[01])\\.(0?[1-9]|1[0-2])");

    /** In the order in which they are tried. A spreadsheet drops a leading zero. */
    private static final List<Form> FORMS = List.of(
            new Form("(0?[1-9]|[12]\\d|3[01])\\." + MONTH, "$1.$2."),
            new Form(MONTH + "\\." + DAY, "$1.$2."),
            new Form(YEAR + "\\.?" + MONTH, "$1-$2"),
            new Form("(0?[1-9]|1[0-2])\\." + YEAR, "$2-$1-1"),
            new Form("(\\d?\\d)" + DAY + "(\\d\\d)", "$1/$2/$3"),
            new Form("(\\d?\\d)" + DAY + YEAR, "$1/$2/$3"),
            new Form("(\\d\\d)" + MONTH + DAY + "([0-2]\\d)([0-5]\\d)", "20$1-$2-$3 $4:$5"),
            new Form("(\\d\\d)" + MONTH + DAY + "([0-2]\\d)([0-5]\\d)([0-5]\\d)", "20$1-$2-$3 $4:$5:$6"));

    private final CellColumn column;
    private final double[] numbers;
    private final boolean namedDate;
    private final boolean paddedMonths;

    /** A way to write a date in digits, and the same with separators. */
    private record Form(Pattern digits, String separated) {
        Form(String digits, String separated) {
            this(Pattern.compile(digits), separated);
        }
    }

    DigitTimes(CellColumn column, double[] numbers, boolean besideClock) {
        this.column = column;
        this.numbers = numbers;
        namedDate = besideClock || Headers.namesDate(column.header());
        paddedMonths =
                namedDate && (column.cells().mentions(".0") || column.cells().mentions(",0"));
    }

    /** Returns the column as dates, if that is what it holds. */
    Optional<Timeline> dates(@Nullable CellColumn clock, Consumer<Warning> warnings) {
        Steps plain = Steps.of(numbers);
        if (!namedDate && (holdsNumbers() || plain.areEven(UNEVEN_MONTHS) || plain.count() < FEWEST_STEPS)) {
            return Optional.empty();
        }
        // 200101 to 201231 may be months of this century or days of 2020; the closer rows are the likelier.
        Dated best = null;
        InputException doubt = null;
        for (Form form : FORMS) {
            try {
                // Unix times a second apart would pass for minutes.
                boolean unix = plain.areEven(0)
                        && plain.longest() < 100
                        && form.separated().endsWith("$5");
                Dated reading = !unix && all(form.digits()) ? read(form, clock, plain) : null;
                best = reading != null && (best == null || reading.span() < best.span()) ? reading : best;
            } catch (InputException unsettled) {
                doubt = doubt == null ? unsettled : doubt;
            }
        }
        if (best == null) {
            return refuseOrLeave(doubt, plain, clock, warnings);
        }
        best.warnings().forEach(warnings);
        warnings.accept(new Warning(
                "dates-in-digits",
                start() + " was read as the date " + Excerpts.quote(best.firstDay())
                        + ", and the cells below likewise. If they are values of t, call the column t."));
        return Optional.of(best.timeline());
    }

    private record Dated(Timeline timeline, String firstDay, double span, List<Warning> warnings) {}

    private @Nullable Dated read(Form form, @Nullable CellColumn clock, Steps plain) {
        List<Warning> found = new ArrayList<>();
        DateColumn dates = DateColumn.ofText(rewritten(form), clock, true);
        Steps steps = dates.steps();
        boolean mendsJumps = steps.areEven(WIDEST_GAP) && (plain.turns() > 0 || plain.spread() > 10 * steps.spread());
        if (!namedDate && !steps.areEven(UNEVEN_MONTHS) && !mendsJumps) {
            return null;
        }
        return new Dated(dates.read(found::add), dates.firstDay(), steps.span(), found);
    }

    /** A spreadsheet stores 28.01 as 28.010000000000002, and 28.10 as 28.1, which a month such as 09 gives away. */
    private String asTyped(String cell) {
        String text = cell.replace(',', '.');
        double value = text.length() > 16 ? NumberText.parse(text, '.') : Double.NaN;
        text = Double.isFinite(value) ? Numbers.rounded(value, 15) : text;
        return paddedMonths && text.endsWith(".1") ? text + "0" : text;
    }

    private CellColumn rewritten(Form form) {
        return column.withCells(
                column.cells().map(cell -> form.digits().matcher(asTyped(cell)).replaceFirst(form.separated())));
    }

    private Optional<Timeline> refuseOrLeave(
            @Nullable InputException doubt, Steps plain, @Nullable CellColumn clock, Consumer<Warning> warnings) {
        if (!namedDate) {
            return Optional.empty();
        }
        if (all(LOOSE_DAY_AND_MONTH) && doubt == null) {
            if (column.conventions().options().dateOrder().isPresent()) {
                Form form = new Form(LOOSE_DAY_AND_MONTH, "$1.$2.");
                return Optional.of(
                        DateColumn.ofText(rewritten(form), clock, true).read(warnings));
            }
            throw new InputException(start() + " may be a number, or a day and a month; and a spreadsheet shortens"
                    + " 28.10 to 28.1. If the cells are days and months as they stand, give "
                    + Setting.DATE_ORDER.to("dmy") + "; if they are values of t, call the column t.");
        }
        // Days that are counted from some origin may look like dates for a while.
        if (doubt != null && !(plain.areEven(0) && plain.longest() == 1 && clock == null)) {
            throw doubt;
        }
        return Optional.empty();
    }

    /** Refuses numbers such as 8.45, 9.00 or 845, 900, whose steps are even only as those of a clock. */
    void checkNoClock() {
        Steps plain = Steps.of(numbers);
        if (holdsNumbers() || plain.areEven(1e-6) || plain.count() < FEWEST_STEPS) {
            return;
        }
        double scale = Arrays.stream(numbers).anyMatch(number -> number % 1 > 0) ? 100 : 1;
        double[] minutes = Arrays.stream(numbers)
                .map(number -> sexagesimal(number * scale))
                .toArray();
        Steps clock = Steps.of(minutes);
        double first = Arrays.stream(minutes).filter(Double::isFinite).min().orElse(0);
        // 0, 10, ... 50, 100 is as likely a plan of sampling, so one hour's end is not enough from 0 on.
        if (clock.count() == plain.count() && isEvenAroundMidnight(minutes) && (first >= 60 || clock.span() >= 120)) {
            throw new InputException(start() + " and the cells below step evenly only as the times of a clock, on which"
                    + " 59 is followed by 00. If that is what they are, write them like 8:30; if they are values of t,"
                    + " call the column t.");
        }
    }

    /** Reads pairs of digits as sixtieths, and returns NaN if one is 60 or more. */
    private static double sexagesimal(double number) {
        double whole = Math.rint(number);
        boolean fits = Math.abs(number - whole) < 1e-6 && whole >= 0 && whole <= 240_000;
        if (!fits || whole % 100 >= 60 || whole % 10_000 >= 6000) {
            return Double.NaN;
        }
        return Math.floor(whole / 10_000) * 3600 + Math.floor(whole % 10_000 / 100) * 60 + whole % 100;
    }

    private static boolean isEvenAroundMidnight(double[] times) {
        double[] present = Arrays.stream(times).filter(Double::isFinite).toArray();
        double day = Arrays.stream(present).max().orElse(0) > 24 * 60 ? 86_400 : 24 * 60;
        double[] steps = IntStream.range(1, present.length)
                .mapToDouble(row -> (present[row] - present[row - 1] + day) % day)
                .filter(step -> step > 0)
                .toArray();
        return Arrays.stream(steps).allMatch(step -> step == steps[0] && step < day / 2);
    }

    private boolean holdsNumbers() {
        return Headers.timeRank(column.header()) == 0
                || (Headers.timeUnit(column.header()).isPresent()
                        && !Headers.letters(column.header()).matches("month|day|hour"))
                || !column.unit().isEmpty();
    }

    private boolean all(Pattern form) {
        return column.cells().stream()
                        .allMatch(cell -> form.matcher(asTyped(cell)).matches()
                                || column.conventions().isMissing(cell))
                && Arrays.stream(numbers).anyMatch(Double::isFinite);
    }

    private String start() {
        return column.conventions().place(0) + ": "
                + column.describe(column.cells().get(0));
    }
}
