package org.costate.data.internal.cells;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.costate.data.internal.cells.DateText.ClockForm;
import org.jspecify.annotations.Nullable;

/**
 * Splits one date into its parts. The formatters of java.time each know one pattern and fail by exception, so trying
 * dozens on every cell of a file is out of the question.
 */
final class DateScanner {
    private static final Pattern DAYS = Pattern.compile("(-?\\d{1,5}) days?,? \\+?");

    private String text;
    private int position;
    private int digits;
    private int first = -1;
    private int second = -1;
    private int third = -1;
    private char separator;
    private boolean partial;
    private long microseconds = -1;
    private int fields;
    private ClockForm form = ClockForm.PLAIN;
    private int offset = DateText.NO_OFFSET;

    private DateScanner(String text, int position) {
        this.text = text;
        this.position = position;
    }

    /** Returns the parts, or null. A date that lacks its year or its day needs a time of day, unless read loosely. */
    static @Nullable DateText scan(String text, boolean loosely) {
        DateText date = new DateScanner(text, 0).dateAndTime(loosely);
        if (date != null) {
            return date;
        }
        DateScanner start = new DateScanner(text, 0);
        if (!Character.isLetter(start.peek())) {
            Matcher days = text.contains(" day") ? DAYS.matcher(text) : null;
            return days != null && days.lookingAt()
                    ? new DateScanner(text, days.end()).timeAfter(Integer.parseInt(days.group(1)), ClockForm.DURATION)
                    : start.timeAfter(0, null);
        }
        int weekday = DateWords.weekday(start.word());
        if (weekday == 0) {
            return null;
        }
        start.skipBetween(" .,-");
        date = new DateScanner(text, start.position).dateAndTime(loosely);
        return date != null || weekday == DateWords.SEVERAL ? date : start.timeAfter(weekday - 1, ClockForm.WEEKDAY);
    }

    private @Nullable DateText timeAfter(int days, @Nullable ClockForm known) {
        if (!clock(false, false) || !zone()) {
            return null;
        }
        return new DateText(-1, -1, -1, '\0', days * DateText.DAY + microseconds, known == null ? form : known, offset);
    }

    private @Nullable DateText dateAndTime(boolean loosely) {
        if (!date()) {
            return null;
        }
        boolean marked = !Character.isLetter(peekAfter()) && skip("Tt");
        int dateEnd = position;
        skipBetween(" ,_-\u00A0");
        skipWeekday();
        boolean whole = position == text.length()
                ? !marked && (loosely || !partial) && !text.endsWith("-")
                : (!partial || text.indexOf(':', dateEnd) > 0) && clock(true, marked) && zone();
        return whole ? new DateText(first, second, third, separator, microseconds, form, offset) : null;
    }

    private boolean date() {
        if (Character.isLetter(peek())) {
            return monthFirst(DateWords.month(word()));
        }
        int number = number();
        if (digits == 8 && (peek() == 'T' || peek() == ' ')) {
            return fixed(number / 10_000, number / 100 % 100, number % 100);
        }
        return digits == 4 ? yearFirst(number) : (digits == 1 || digits == 2) && yearLast(number);
    }

    private boolean monthFirst(int month) {
        skipAll(" .,-/");
        boolean spaced = position > 0 && text.charAt(position - 1) == ' ';
        int day = number();
        if (month <= 0 || digits == 0 || digits == 3 || digits > 4) {
            return false;
        }
        if (digits == 4) {
            partial = true;
            return fixed(day, month, 1);
        }
        skipOrdinal();
        // A spreadsheet's Jan-24 is a month of 2024.
        return namedMonth(month, day) && (spaced || !partial);
    }

    /** Reads the year after a day and a month's name. It may be missing, or follow the time as in C's asctime. */
    private boolean namedMonth(int month, int day) {
        int start = position;
        skipBetween(" -/.,");
        if (year()) {
            return fixed(DateText.fullYear(third), month, day);
        }
        position = start;
        skipAll(".");
        int last = text.lastIndexOf(' ');
        if (last > position && text.substring(last + 1).matches("[12]\\d{3}")) {
            int year = Integer.parseInt(text.substring(last + 1));
            text = text.substring(0, last);
            return fixed(year, month, day);
        }
        partial = true;
        return fixed(0, month, day);
    }

    private boolean yearFirst(int year) {
        char mark = peek();
        if (year == 0 || !skip("-/. ")) {
            return false;
        }
        skipAll(mark == '.' ? " " : "");
        boolean named = Character.isLetter(peek());
        int month = named ? DateWords.month(word()) : number();
        if ((named || digits == 2) && position == text.length() && mark != '.') {
            partial = mark != '-' || named;
            return month >= 1 && month <= 12 && (named || mark != ' ') && fixed(year, month, 1);
        }
        if (named ? month <= 0 : mark == ' ' || !skip(String.valueOf(mark))) {
            return false;
        }
        skipAll(named ? " ./-" : mark == '.' ? " " : "");
        int day = number();
        skipAll(mark == '.' ? "." : "");
        return digits > 0 && digits <= 2 && fixed(year, month, day);
    }

    private boolean yearLast(int number) {
        skipOrdinal();
        char mark = peek();
        skipBetween(" -/.");
        if (Character.isLetter(peek())) {
            int month = DateWords.month(word());
            return month > 0 && namedMonth(month, number);
        }
        first = number;
        second = number();
        if ("-/.".indexOf(mark) < 0 || digits == 0 || digits == 3 || digits > 4) {
            return false;
        }
        if (digits == 4) {
            partial = true;
            return position == text.length() && fixed(second, first, 1);
        }
        separator = mark;
        boolean continued = skip(String.valueOf(mark));
        int start = position;
        skipAll(mark == '.' ? " " : "");
        if (continued && year()) {
            skipAll(mark == '.' && peekAfter() <= ' ' ? "." : "");
            return true;
        }
        position = start;
        third = -1;
        partial = true;
        return (!continued || mark == '.') && (peek() == ' ' || position == text.length());
    }

    /** Two digits before a colon are an hour. */
    private boolean year() {
        third = number();
        return (digits == 2 && peek() != ':' && peek() != 'h') || (digits == 4 && third >= 100);
    }

    private boolean fixed(int year, int month, int day) {
        first = year;
        second = month;
        third = day;
        return true;
    }

    private boolean clock(boolean dated, boolean marked) {
        int hours = number();
        int hourDigits = digits;
        int minutes = 0;
        int seconds = 0;
        char mark = peek();
        fields = 1;
        if (marked && (digits == 4 || digits == 6)) {
            fields = digits / 2;
            int all = digits == 4 ? 100 * hours : hours;
            hours = all / 10_000;
            minutes = all / 100 % 100;
            seconds = all % 100;
        } else if (digits > 0 && digits <= 5 && skip(dated ? ":h." : ":h")) {
            minutes = sixtieth();
            seconds = mark != 'h' && skip(String.valueOf(mark)) ? sixtieth() : 0;
        }
        if (fields == 2 && !dated && mark == ':' && skip(".,")) {
            return minutesAndSeconds(hours, minutes);
        }
        long fraction = fields == 3 && skip(".,") ? fraction() : 0;
        int before = position;
        hours = onTwelveHourClock(hours);
        boolean enough = hourDigits > 0 && (fields > 1 || position > before || marked);
        boolean open = fields == 2 && mark == ':' && position == before;
        form = open ? ClockForm.TWO_FIELDS : fields == 3 ? ClockForm.THREE_FIELDS : ClockForm.PLAIN;
        microseconds = ((hours * 60L + minutes) * 60 + seconds) * 1_000_000 + fraction;
        boolean valid = hours >= 0 && minutes < 60 && seconds < 60 && fraction >= 0;
        return enough && valid && (!dated || microseconds <= DateText.DAY);
    }

    /** Only seconds have decimals, so 01:30.5 has no hours. */
    private boolean minutesAndSeconds(int minutes, int seconds) {
        long fraction = fraction();
        form = ClockForm.MINUTES;
        microseconds = (minutes * 60L + seconds) * 1_000_000 + fraction;
        return seconds < 60 && fraction >= 0;
    }

    private int sixtieth() {
        fields++;
        int value = number();
        return digits == 2 ? value : 60;
    }

    private long fraction() {
        int start = position;
        long tenths = 0;
        for (long worth = 1_000_000; peek() >= '0' && peek() <= '9'; worth /= 10) {
            tenths += worth * (text.charAt(position++) - '0');
        }
        return position == start ? -1 : (tenths + 5) / 10;
    }

    /** Returns the hour of the day, or -1 for one such as 13 PM. */
    private int onTwelveHourClock(int hours) {
        int start = position;
        skipAll(" \u00A0\u202F");
        boolean afternoon = skip("pP");
        if (afternoon || skip("aA")) {
            skipAll(". ");
            if (skip("mM")) {
                skipAll(".");
                return hours > 12 ? -1 : hours % 12 + (afternoon ? 12 : 0);
            }
        }
        position = start;
        return hours;
    }

    private boolean zone() {
        skipBetween(" ");
        if (Character.isLetter(peek())) {
            offset = DateWords.offset(word());
            if (offset == DateText.NO_OFFSET) {
                return false;
            }
        }
        boolean behind = skip("-\u2212");
        if (behind || skip("+")) {
            int number = number();
            int hourDigits = digits;
            int hours = digits == 4 ? number / 100 : number;
            int minutes = digits == 4 ? number % 100 : 0;
            if (skip(":")) {
                minutes = number();
            }
            if (hourDigits == 0 || hours > 17 || minutes >= 60 || (offset != 0 && offset != DateText.NO_OFFSET)) {
                return false;
            }
            offset = (behind ? -60 : 60) * (60 * hours + minutes);
            skipAll(" ");
            // A zone's name after the offset, as in +02:00[Europe/Paris] or +0200 CEST, adds nothing.
            return position == text.length()
                    || "[(".indexOf(peek()) >= 0
                    || (word().length() > 2 && position == text.length());
        }
        return position == text.length();
    }

    /** Skips marks, and words such as "de" or "at" among them. */
    private void skipBetween(String marks) {
        skipAll(marks);
        while (Character.isLetter(peek())) {
            int start = position;
            if (!DateWords.isFiller(word())) {
                position = start;
                return;
            }
            skipAll(marks + ".");
        }
    }

    private void skipWeekday() {
        int start = position;
        skipAll("(");
        if (Character.isLetter(peek()) && DateWords.weekday(word()) != 0) {
            skipBetween(" .,)-");
        } else {
            position = start;
        }
    }

    private void skipOrdinal() {
        if (Character.isLetter(peek())) {
            int start = position;
            if (!Set.of("st", "nd", "rd", "th", "er").contains(word())) {
                position = start;
            }
        }
    }

    private int number() {
        int value = 0;
        for (digits = 0; peek() >= '0' && peek() <= '9' && digits < 9; digits++) {
            value = 10 * value + (text.charAt(position++) - '0');
        }
        return value;
    }

    private String word() {
        int start = position;
        while (Character.isLetter(peek())) {
            position++;
        }
        return text.substring(start, position).toLowerCase(Locale.ROOT);
    }

    private char peek() {
        return position < text.length() ? text.charAt(position) : '\0';
    }

    private char peekAfter() {
        return position + 1 < text.length() ? text.charAt(position + 1) : '\0';
    }

    private boolean skip(String choices) {
        boolean found = position < text.length() && choices.indexOf(text.charAt(position)) >= 0;
        position += found ? 1 : 0;
        return found;
    }

    private void skipAll(String choices) {
        while (position < text.length() && choices.indexOf(text.charAt(position)) >= 0) {
            position++;
        }
    }
}
