package org.costate.data;

import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.costate.core.InputException;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Setting;

/** What a data file does not say about itself. Immutable; whatever is not set is found from the file. */
public final class ReadOptions {
    private static final ReadOptions DEFAULTS = new ReadOptions(Map.of(), List.of());

    private final Map<Key, Object> settings;
    private final List<String> missing;

    /** The order of the numbers in a date such as 01/02/03. */
    public enum DateOrder {
        /** Day, month, year. */
        DMY,
        /** Month, day, year. */
        MDY,
        /** Year, month, day. */
        YMD
    }

    /** What the two numbers of a time such as 1:30 are. */
    public enum Clock {
        /** Hours and minutes. */
        HM,
        /** Minutes and seconds. */
        MS
    }

    private enum Key {
        ZONE,
        SHEET,
        DATE_ORDER,
        DECIMAL_MARK,
        SEPARATOR,
        ENCODING,
        HEADER_LINE,
        COMMENT_MARKS,
        CLOCK,
        YEAR
    }

    private record Marks(List<String> marks) {}

    private ReadOptions(Map<Key, Object> settings, List<String> missing) {
        this.settings = settings;
        this.missing = missing;
    }

    /** Returns the options that set nothing. */
    public static ReadOptions defaults() {
        return DEFAULTS;
    }

    /** Sets the time zone of dates that have no offset, and the zone in which dates are given back. */
    public ReadOptions withZone(ZoneId zone) {
        return with(Key.ZONE, zone);
    }

    /** Chooses a workbook's sheet, by its name or its number from 1. */
    public ReadOptions withSheet(String nameOrNumber) {
        return with(Key.SHEET, nameOrNumber);
    }

    /** Adds marks for no value, such as {@code -999}. A number matches however it is written. */
    public ReadOptions withMissing(String... marks) {
        List<String> all = new ArrayList<>(missing);
        for (String mark : marks) {
            all.add(mark.strip());
        }
        return new ReadOptions(settings, List.copyOf(all));
    }

    /** Sets the order in dates that do not begin with a year of four digits. */
    public ReadOptions withDateOrder(DateOrder order) {
        return with(Key.DATE_ORDER, order);
    }

    /** Sets the decimal mark, a point or a comma. The other may then separate thousands. */
    public ReadOptions withDecimalMark(char mark) {
        if (mark != '.' && mark != ',') {
            throw new InputException(Setting.DECIMAL + " takes point or comma, not " + Excerpts.quote("" + mark) + ".");
        }
        return with(Key.DECIMAL_MARK, mark);
    }

    /** Sets the character between cells. A space stands for any run of blanks. */
    public ReadOptions withSeparator(char separator) {
        if (Character.isLetterOrDigit(separator) || "\"\r\n".indexOf(separator) >= 0) {
            throw new InputException(Setting.SEPARATOR + " cannot be " + Excerpts.quote("" + separator)
                    + ". Give comma, semicolon, tab, blank, or one mark such as |.");
        }
        return with(Key.SEPARATOR, separator);
    }

    /** Sets the encoding of files that have no byte-order mark. */
    public ReadOptions withEncoding(Charset encoding) {
        return with(Key.ENCODING, encoding);
    }

    /** Says on which line, from 1, the header stands; 0 says that there is none. */
    public ReadOptions withHeaderLine(int line) {
        if (line < 0) {
            throw new InputException(
                    Setting.HEADER_LINE + " is " + line + ". Give a line's number from 1, or 0 for no header.");
        }
        return with(Key.HEADER_LINE, line);
    }

    /**
     * Says that every line which begins with one of these marks is a comment, and no other line; with no marks, that
     * the file has no comments. Otherwise {@code #}, {@code %} and {@code //} begin comments, except in labels.
     */
    public ReadOptions withCommentMarks(String... marks) {
        if (Arrays.stream(marks).anyMatch(String::isBlank)) {
            throw new InputException(Setting.COMMENT + " is given an empty mark. Give one such as #.");
        }
        return with(Key.COMMENT_MARKS, new Marks(List.of(marks)));
    }

    /** Says how to read times that have two numbers and no date. */
    public ReadOptions withClock(Clock clock) {
        return with(Key.CLOCK, clock);
    }

    /** Says in which year the first row lies, for dates that have none. */
    public ReadOptions withYear(int year) {
        if (year < 1000 || year > 9999) {
            throw new InputException(Setting.YEAR + " is " + year + ". Give a year of four digits.");
        }
        return with(Key.YEAR, year);
    }

    public Optional<List<String>> commentMarks() {
        return get(Key.COMMENT_MARKS, Marks.class).map(Marks::marks);
    }

    public Optional<Clock> clock() {
        return get(Key.CLOCK, Clock.class);
    }

    public Optional<Integer> year() {
        return get(Key.YEAR, Integer.class);
    }

    public Optional<ZoneId> zone() {
        return get(Key.ZONE, ZoneId.class);
    }

    public Optional<String> sheet() {
        return get(Key.SHEET, String.class);
    }

    public List<String> missing() {
        return missing;
    }

    public Optional<DateOrder> dateOrder() {
        return get(Key.DATE_ORDER, DateOrder.class);
    }

    public Optional<Character> decimalMark() {
        return get(Key.DECIMAL_MARK, Character.class);
    }

    public Optional<Character> separator() {
        return get(Key.SEPARATOR, Character.class);
    }

    public Optional<Charset> encoding() {
        return get(Key.ENCODING, Charset.class);
    }

    public Optional<Integer> headerLine() {
        return get(Key.HEADER_LINE, Integer.class);
    }

    private ReadOptions with(Key key, Object value) {
        Map<Key, Object> changed = new EnumMap<>(Key.class);
        changed.putAll(settings);
        changed.put(key, Objects.requireNonNull(value));
        return new ReadOptions(changed, missing);
    }

    private <T> Optional<T> get(Key key, Class<T> type) {
        return Optional.ofNullable(type.cast(settings.get(key)));
    }
}
