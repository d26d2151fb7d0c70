package org.costate.data;

import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.costate.core.InputException;
import org.costate.core.internal.text.Excerpts;

/** What a data file does not say about itself. Immutable; whatever is not set is found from the file. */
public final class ReadOptions {
    private static final ReadOptions DEFAULTS = new ReadOptions(Map.of(), List.of());

    private final Map<Setting, Object> settings;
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

    private enum Setting {
        ZONE,
        SHEET,
        DATE_ORDER,
        DECIMAL_MARK,
        SEPARATOR,
        ENCODING,
        HEADER_LINE
    }

    private ReadOptions(Map<Setting, Object> settings, List<String> missing) {
        this.settings = settings;
        this.missing = missing;
    }

    /** Returns the options that set nothing. */
    public static ReadOptions defaults() {
        return DEFAULTS;
    }

    /** Sets the time zone of dates that have no offset, and the zone in which dates are given back. */
    public ReadOptions withZone(ZoneId zone) {
        return with(Setting.ZONE, zone);
    }

    /** Chooses a workbook's sheet, by its name or its number from 1. */
    public ReadOptions withSheet(String nameOrNumber) {
        return with(Setting.SHEET, nameOrNumber);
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
        return with(Setting.DATE_ORDER, order);
    }

    /** Sets the decimal mark, a point or a comma. The other may then separate thousands. */
    public ReadOptions withDecimalMark(char mark) {
        if (mark != '.' && mark != ',') {
            throw new InputException("--decimal takes point or comma, not " + Excerpts.quote("" + mark) + ".");
        }
        return with(Setting.DECIMAL_MARK, mark);
    }

    /** Sets the character between cells. A space stands for any run of blanks. */
    public ReadOptions withSeparator(char separator) {
        if (Character.isLetterOrDigit(separator) || "\"\r\n".indexOf(separator) >= 0) {
            throw new InputException("--separator cannot be " + Excerpts.quote("" + separator)
                    + ". Give comma, semicolon, tab, blank, or one mark such as |.");
        }
        return with(Setting.SEPARATOR, separator);
    }

    /** Sets the encoding of files that have no byte-order mark. */
    public ReadOptions withEncoding(Charset encoding) {
        return with(Setting.ENCODING, encoding);
    }

    /** Says on which line, from 1, the header stands; 0 says that there is none. */
    public ReadOptions withHeaderLine(int line) {
        if (line < 0) {
            throw new InputException("--header-line is " + line + ". Give a line's number from 1, or 0 for no header.");
        }
        return with(Setting.HEADER_LINE, line);
    }

    public Optional<ZoneId> zone() {
        return get(Setting.ZONE, ZoneId.class);
    }

    public Optional<String> sheet() {
        return get(Setting.SHEET, String.class);
    }

    public List<String> missing() {
        return missing;
    }

    public Optional<DateOrder> dateOrder() {
        return get(Setting.DATE_ORDER, DateOrder.class);
    }

    public Optional<Character> decimalMark() {
        return get(Setting.DECIMAL_MARK, Character.class);
    }

    public Optional<Character> separator() {
        return get(Setting.SEPARATOR, Character.class);
    }

    public Optional<Charset> encoding() {
        return get(Setting.ENCODING, Charset.class);
    }

    public Optional<Integer> headerLine() {
        return get(Setting.HEADER_LINE, Integer.class);
    }

    private ReadOptions with(Setting setting, Object value) {
        Map<Setting, Object> changed = new EnumMap<>(Setting.class);
        changed.putAll(settings);
        changed.put(setting, Objects.requireNonNull(value));
        return new ReadOptions(changed, missing);
    }

    private <T> Optional<T> get(Setting setting, Class<T> type) {
        return Optional.ofNullable(type.cast(settings.get(setting)));
    }
}
