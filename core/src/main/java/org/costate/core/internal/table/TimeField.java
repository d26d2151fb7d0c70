package org.costate.core.internal.table;

import java.util.Optional;

/** What one column holds of a time that is spread over several, from the coarsest to the finest. */
public enum TimeField {
    /** A whole date. */
    DATE(""),
    YEAR("year years yr yyyy yy jahr année annee año ano anno jaar år"),
    MONTH("month months mon mo monat mois mes mês mese maand"),
    /** Of the month; else of the year; else of the experiment or the week. */
    DAY("day days dd dy doy dayofyear dayofmonth julianday jday tag jour día dia giorno dag"),
    HOUR("hour hours hr hrs hh hhmm stunde heure hora ora uur"),
    MINUTE("minute minutes min mn mi minuto minuut"),
    SECOND("second seconds sec ss sekunde seconde segundo"),
    /** A time of day such as 14:30. */
    CLOCK(""),
    /** A time of day as spreadsheets count it, from 0 to 1. */
    FRACTION("");

    /** The headers that name the field, with a space between them. */
    private final String headers;

    TimeField(String headers) {
        this.headers = headers;
    }

    /** Returns the field that a header names. */
    public static Optional<TimeField> namedBy(String header) {
        String word = Headers.letters(header);
        for (TimeField field : values()) {
            if (!word.isEmpty() && (" " + field.headers + " ").contains(" " + word + " ")) {
                return Optional.of(field);
            }
        }
        return Optional.empty();
    }
}
