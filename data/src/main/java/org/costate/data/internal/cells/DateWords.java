package org.costate.data.internal.cells;

import java.util.List;

/** The words that dates hold, in lower case: months in English, French, German and Spanish, weekdays and zones. */
final class DateWords {
    private static final List<List<String>> MONTHS = List.of(
            List.of("january", "janvier", "januar", "enero"),
            List.of("february", "février", "fevrier", "februar", "febrero"),
            List.of("march", "mars", "märz", "mrz", "marzo"),
            List.of("april", "avril", "abril"),
            List.of("may", "mai", "mayo"),
            List.of("june", "juin", "juni", "junio"),
            List.of("july", "juillet", "juli", "julio"),
            List.of("august", "août", "aout", "agosto"),
            List.of("september", "septembre", "septiembre"),
            List.of("october", "octobre", "oktober", "octubre"),
            List.of("november", "novembre", "noviembre"),
            List.of("december", "décembre", "decembre", "dezember", "diciembre"));
    private static final List<String> WEEKDAYS =
            List.of("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday");

    /** Names such as CST and IST, which mean different things in different places, are left out. */
    private static final List<List<String>> ZONES_FROM_MINUS_EIGHT = List.of(
            List.of("pst"),
            List.of("pdt", "mst"),
            List.of("mdt"),
            List.of("est", "cdt"),
            List.of("edt"),
            List.of(),
            List.of(),
            List.of(),
            List.of("z", "utc", "gmt", "wet"),
            List.of("cet", "mez", "west", "bst"),
            List.of("cest", "mesz", "eet"),
            List.of("eest"));

    private DateWords() {}

    /** Returns the month from 1 whose name the word is or begins, or 0 if there is none or more than one. */
    static int month(String word) {
        int found = 0;
        for (int month = 1; month <= MONTHS.size() && word.length() >= 3; month++) {
            if (begins(word, MONTHS.get(month - 1))) {
                if (found > 0) {
                    return 0;
                }
                found = month;
            }
        }
        return found;
    }

    static boolean isWeekday(String word) {
        return word.length() >= 3 && begins(word, WEEKDAYS);
    }

    /** Returns the seconds by which a named zone is ahead of UTC, or {@link DateText#NO_OFFSET}. */
    static int offset(String word) {
        for (int i = 0; i < ZONES_FROM_MINUS_EIGHT.size(); i++) {
            if (ZONES_FROM_MINUS_EIGHT.get(i).contains(word)) {
                return 3600 * (i - 8);
            }
        }
        return DateText.NO_OFFSET;
    }

    private static boolean begins(String word, List<String> names) {
        for (String name : names) {
            if (name.startsWith(word)) {
                return true;
            }
        }
        return false;
    }
}
