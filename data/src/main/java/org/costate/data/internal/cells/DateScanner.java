package org.costate.data.internal.cells;

import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Splits one date into its parts. The formatters of java.time each know one pattern and fail by exception, so trying
 * dozens on every cell of a file is out of the question.
 */
final class DateScanner {
    private final String text;
    private int position;
    private int digits;
    private int first = -1;
    private int second = -1;
    private int third = -1;
    private char separator;
    private long microseconds = -1;
    private int fields;
    private int offset = DateText.NO_OFFSET;

    DateScanner(String text) {
        this.text = text;
    }

    @Nullable
    DateText scan() {
        boolean dated = date();
        if (!dated) {
            position = 0;
            first = -1;
            separator = 0;
        }
        boolean whole = dated && position == text.length();
        if (!whole) {
            boolean marked = dated && skip("Tt");
            skipAll(dated ? " ,_-\u00A0" : "");
            whole = clock(dated, marked) && zone();
        }
        return whole ? new DateText(first, second, third, separator, microseconds, fields, offset) : null;
    }

    private boolean date() {
        if (Character.isLetter(peek())) {
            String word = word();
            skipAll(" .,-");
            if (!DateWords.isWeekday(word)) {
                return monthFirst(DateWords.month(word));
            }
            if (Character.isLetter(peek())) {
                int month = DateWords.month(word());
                skipAll(" .");
                return monthFirst(month);
            }
        }
        int number = number();
        if (digits == 8 && (peek() == 'T' || peek() == ' ')) {
            return fixed(number / 10_000, number / 100 % 100, number % 100);
        }
        return digits == 4 ? yearFirst(number) : (digits == 1 || digits == 2) && yearLast(number);
    }

    private boolean monthFirst(int month) {
        int day = number();
        if (month == 0 || digits == 0 || digits > 2) {
            return false;
        }
        skipOrdinal();
        skipAll(" ,-/");
        return year() && fixed(DateText.fullYear(third), month, day);
    }

    private boolean yearFirst(int year) {
        char mark = peek();
        if (!skip("-/.")) {
            return false;
        }
        int month = Character.isLetter(peek()) ? DateWords.month(word()) : number();
        if (mark == '-' && digits == 2 && position == text.length()) {
            return month >= 1 && month <= 12 && fixed(year, month, 1);
        }
        if (!skip(String.valueOf(mark))) {
            return false;
        }
        int day = number();
        return digits > 0 && digits <= 2 && fixed(year, month, day);
    }

    private boolean yearLast(int number) {
        skipOrdinal();
        char mark = peek();
        skipAll(" -/.");
        if (Character.isLetter(peek())) {
            int month = DateWords.month(word());
            skipAll(" -/.,");
            return month > 0 && year() && fixed(DateText.fullYear(third), month, number);
        }
        first = number;
        second = number();
        separator = mark;
        return "-/.".indexOf(mark) >= 0 && digits > 0 && digits <= 2 && skip(String.valueOf(mark)) && year();
    }

    private boolean year() {
        third = number();
        return digits == 2 || (digits == 4 && third >= 100);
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
        fields = 1;
        if (marked && (digits == 4 || digits == 6)) {
            fields = digits / 2;
            int all = digits == 4 ? 100 * hours : hours;
            hours = all / 10_000;
            minutes = all / 100 % 100;
            seconds = all % 100;
        } else if (digits > 0 && digits <= 5 && skip(dated ? ":h." : ":")) {
            char mark = text.charAt(position - 1);
            minutes = sixtieth();
            seconds = mark != 'h' && skip(String.valueOf(mark)) ? sixtieth() : 0;
        }
        long fraction = fields == 3 && skip(".,") ? fraction() : 0;
        int before = position;
        hours = onTwelveHourClock(hours);
        boolean enough = hourDigits > 0 && (fields > 1 || position > before || marked);
        microseconds = ((hours * 60L + minutes) * 60 + seconds) * 1_000_000 + fraction;
        boolean valid = hours >= 0 && minutes < 60 && seconds < 60 && fraction >= 0;
        return enough && valid && (!dated || microseconds <= DateText.DAY);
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
        skipAll(" ");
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
