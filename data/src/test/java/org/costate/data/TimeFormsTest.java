package org.costate.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.data.Fixtures.codes;
import static org.costate.data.Fixtures.data;
import static org.costate.data.Fixtures.model;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.FormatStyle;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.Measurements;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The less regular ways to write the time. In the tables here, ~ ends a row, and y counts the rows. */
class TimeFormsTest {
    private static String table(String times) {
        String[] rows = times.split("~");
        StringBuilder text = new StringBuilder(rows[0] + ";y\n");
        IntStream.range(1, rows.length).forEach(row -> text.append(rows[row] + ";" + row + "\n"));
        return text.toString();
    }

    private static Measurements bind(String times, ReadOptions options) {
        return model("", "y").fit(data(table(times), options));
    }

    private static Measurements assertSteps(String times, ReadOptions options, double seconds) {
        Measurements bound = bind(times, options);
        double[] instants = bound.observed().get(0).times();
        assertThat(instants).hasSize(times.split("~").length - 1);
        for (int row = 0; row < instants.length; row++) {
            assertThat(instants[row] - instants[0]).as(times).isEqualTo(row * seconds);
            assertThat(bound.observed().get(0).values()[row]).isEqualTo(row + 1);
        }
        return bound;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            date~30.01~31.01~01.02                                        | 86400 | no-year dates-in-digits
            Datum~30.12.~31.12.~01.01.                                    | 86400 | no-year
            date~01.30~01.31~02.01                                        | 86400 | no-year dates-in-digits
            day~29.01~30.01~31.01~01.02~02.02                             | 86400 | no-year dates-in-digits
            Date~28-Feb~29-Feb~1-Mar                                      | 86400 | no-year
            Date~Feb 27~Feb 28~Mar 1                                      | 86400 | no-year
            When~12/31 23:00:00~12/31 24:00:00~01/01 01:00:00             | 3600  | no-year
            When~Jan 31 23:00:01~Feb  1 00:00:01                          | 3600  | no-year
            Date;Time~30/1;12:00~31/1;00:00~31/1;12:00                    | 43200 | no-year
            date~240130~240131~240201                                     | 86400 | dates-in-digits
            date~240128~240129~240130                                     | 86400 | dates-in-digits
            date~300124~310124~10224                                      | 86400 | dates-in-digits
            date~013024~013124~020124                                     | 86400 | dates-in-digits
            date~30012024~31012024~01022024                               | 86400 | dates-in-digits
            time~240129~240130~240131~240201~240202                       | 86400 | dates-in-digits
            Date;Time~240131;23:00~240201;00:00                           | 3600  | dates-in-digits
            stamp~2401312200~2401312300~2402010000~2402010100~2402010200  | 3600  | dates-in-digits
            date~202312~202401                                            | 2678400 | dates-in-digits
            Date~Dec 2023~Jan 2024~Feb 2024                               | 2678400 |
            time~240128~240129~240130                                     | 1     |
            t~100~101~102                                                 | 1     |
            date~2024-11-03~2024-12-03~13/03/2024                         | 86400 | swapped-dates
            date~2024-11-03 08:00~2024-12-03 08:00~03/13/2024 08:00       | 86400 | swapped-dates
            date~2024-03-11~2024-03-12~13/03/2024                         | 86400 |
            year;month;day;hour~2024;1;31;23~2024;1;31;24~2024;2;1;1      | 3600  |
            Tag;Monat;Jahr~31;1;24~1;2;24                                 | 86400 |
            YYYY;MM;DD;hh;mm~2024;01;31;23;50~2024;02;01;00;00            | 600   |
            Year;Month;Day;Time~2024;Jan;31;23:30~2024;Feb;1;00:00        | 1800  |
            Month;Day;Hour~1;31;23~2;1;0                                  | 3600  | no-year
            year;doy;hhmm~2024;366;2330~2024;366;2400~2025;1;30           | 1800  |
            Year;Month~2023;12~2024;1~2024;2                              | 2678400 |
            Date;Hour~2024-01-31;22~2024-01-31;23~2024-02-01;0            | 3600  |
            YYYYMMDD;HH~20240131;22~20240131;23~20240201;0                | 3600  |
            day;hour~1;12~2;0~2;12                                        | 43200 | no-date
            hour;minute~8;30~8;45~9;0                                     | 900   | no-date
            day;hours~1;24~2;48~3;72                                      | 1     |
            day;time~1;08:00~2;08:00~3;08:00                              | 86400 | no-date
            weekday;time~Sat;20:00~Sun;08:00~Sun;20:00~Mon;08:00          | 43200 | no-date
            time~Sat 20:00~Sun 08:00~Sun 20:00~Mon 08:00                  | 43200 | no-date
            time~Sun Jan 28 23:00:00 2024~Mon Jan 29 00:00:00 2024        | 3600  |
            time~Sun Jan 28 23:00:00 CET 2024~Mon Jan 29 00:00:00 CET 2024 | 3600 |
            time~So, 28.01.2024 23:00 Uhr~Mo, 29.01.2024 00:00 Uhr        | 3600  |
            time~2024-01-28 (Sun) 23:00~2024-01-29 Mon 00:00              | 3600  |
            time~mar. 30 janv. 2024~mer. 31 janv. 2024                    | 86400 |
            time~11:00 PM~11:30 PM~12:00 AM                               | 1800  | no-date
            day;time~D1;08:00~D2;08:00                                    | 86400 | no-date
            Year;Month;Date~2024;1;31~2024;2;1                            | 86400 |
            age;year;month~5;2024;1~6;2024;2                              | 1     |
            date~29,09~30,089999999999996~1,1~2,1                         | 86400 | no-year dates-in-digits
            date~1701011200~1701011201~1701011202                         | 1     |
            time~00:50.0~01:00.0~01:10.0                                  | 10    | no-date
            time~59:50,5~00:00,5~00:10,5                                  | 10    | no-date
            time~57:00~58:30~1:00:00~1:01:30                              | 90    | no-date
            time~0:00~20:00~40:00~1:00:00                                 | 1200  | no-date
            time~22:00~23:00~24:00:00~25:00:00                            | 3600  | no-date
            time~8:00~8:00:30~8:01                                        | 30    | no-date
            Time (mm:ss)~0:00~1:30~3:00                                   | 90    | no-date
            Time(hh:mm:ss)~0:00~1:30~3:00                                 | 90    | no-date
            time~0:00~1:30~3:00                                           | 5400  | no-date
            time~-1 days +23:00:00~0 days 00:00:00~0 days 01:00:00        | 3600  |
            Date;Time~45579;0,958333~45580;0~45580;0,041667               | 3600  | spreadsheet-dates
            Date;Time~45579;0,25~45579;0,5~45579;0,75                     | 21600 | spreadsheet-dates
            Date;Time~2024-10-14;0,5~2024-10-14;0,75~2024-10-15;0         | 21600 |
            Date;Time~2024-10-14;0,25~2024-10-14;0,5~2024-10-14;0,75      | 0.25  |
            """)
    void stepsAreEven(String times, double seconds, String warnings) {
        Measurements bound = assertSteps(times, ReadOptions.defaults(), seconds);
        assertThat(String.join(" ", codes(bound))).isEqualTo(warnings == null ? "" : warnings);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            date~28.1~29.1~30.1                                 | withDateOrder
            date~010224~020224~030224                           | withDateOrder
            date~2024-01-03~2024-02-03~13/03/2024               | exchanges them back
            Date~01/02 08:00~01/03 08:00                        | withDateOrder
            time~8.15~8.30~8.45~9.00~9.15                       | write them like 8:30
            time~2300~2330~0~30~100                             | write them like 8:30
            Date;Time~2024-01-28;59:50.0~2024-01-28;00:00.0     | with its hours
            year;month;day;time~2024;1;1;12~2024;1;1;18~2024;1;2;0 | time of day
            day;hour~30;0~30;12~31;0~1;0                        | another month
            year;month;day~2023;2;28~2023;2;29                  | a.csv:3
            Date~28 Jan 2024~29 Jan                             | a.csv:3
            """)
    void whatIsInDoubtIsRefused(String times, String message) {
        assertThatThrownBy(() -> bind(times, ReadOptions.defaults()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void optionsSettleTheDoubts() {
        ReadOptions dayFirst = ReadOptions.defaults().withDateOrder(ReadOptions.DateOrder.DMY);
        assertSteps("date~31.1~1.2~2.2", dayFirst, 86_400);
        assertSteps("date~010224~020224~030224", dayFirst, 86_400);
        assertSteps("date~2024-01-03~2024-07-03~13/03/2024", dayFirst, 6 * 86_400);
        assertSteps("time~0:00~1:30~3:00", ReadOptions.defaults().withClock(ReadOptions.Clock.MS), 90);
        assertSteps("Time(hh:mm:ss)~0:00~1:30", ReadOptions.defaults().withClock(ReadOptions.Clock.HM), 5400);
        assertThat(codes(assertSteps(
                        "Date~26 Feb~28 Feb~1 Mar", ReadOptions.defaults().withYear(2024), 2 * 86_400)))
                .isEmpty();
        ReadOptions paris = ReadOptions.defaults().withZone(ZoneId.of("Europe/Paris"));
        assertThatThrownBy(() -> bind("Date~31 Mar 01:00", paris)).hasMessageContaining("withYear");
        assertSteps("Date~31 Mar 01:00~31 Mar 03:00~31 Mar 04:00", paris.withYear(2024), 3600);
    }

    @Test
    void daysInDigitsMayHaveGaps() {
        assertThat(bind("time~240126~240129~240130~240131~240201~240205", ReadOptions.defaults())
                        .instants())
                .containsExactly(0, 3 * 86_400, 4 * 86_400, 5 * 86_400, 6 * 86_400, 10 * 86_400);
    }

    @Test
    void aPlanOfSamplingIsNoClock() {
        assertThat(bind("time~0~10~20~30~40~50~100", ReadOptions.defaults()).end())
                .isEqualTo(100);
        assertThat(bind("Time (min)~100~130~200~230~300", ReadOptions.defaults())
                        .end())
                .isEqualTo(300);
    }

    /** The JDK's locale data is the independent source of the names. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "en", "de", "de-AT", "fr", "es", "it", "pt", "nl", "sv", "da", "nb", "fi", "pl", "cs", "hu", "ro", "ru"
            })
    void readsTheMonthsOfALanguage(String tag) {
        Locale locale = Locale.forLanguageTag(tag);
        boolean weekdays = !List.of("fi", "cs", "hu", "ro", "ru").contains(tag);
        for (DateTimeFormatter format : List.of(
                DateTimeFormatter.ofLocalizedDate(weekdays ? FormatStyle.FULL : FormatStyle.LONG),
                DateTimeFormatter.ofPattern("d MMM yyyy HH:mm"))) {
            StringBuilder times = new StringBuilder("Date");
            for (int step = 0; step < 15; step++) {
                times.append("~"
                        + format.withLocale(locale)
                                .format(LocalDateTime.of(2024, 1, 5, 0, 0).plusDays(25 * step)));
            }
            assertSteps(times.toString(), ReadOptions.defaults(), 25 * 86_400);
        }
    }

    @Test
    void datesOutOfOrderAreSortedWithAWarning() {
        Measurements bound = bind("time~08:00~20:00~08:00~20:00", ReadOptions.defaults());
        assertThat(codes(bound)).containsExactly("no-date", "row-order");
        assertThat(codes(bind("Date~2024-01-03~2024-01-02~2024-01-01", ReadOptions.defaults())))
                .isEmpty();
    }

    @Test
    void eachGroupCountsFromItsOwnFirstDay() {
        String text = "run,time,y\nA,0:00,1\nA,23:00,2\nB,0:00,1\nB,23:00,2\n";
        for (Measurements run :
                Binding.forFit(model("", "y").inHours().definition(), data(text).groupedBy("run"))) {
            assertThat(run.observed().get(0).times()).containsExactly(0, 23);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Time~1700000000000~1700001800000 | time-unit
            t~0~1                            | time-unit
            Time (min)~0~1                   | time-unit
            time_s~0~1                       | time-unit
            time~1 d~2 d                     | time-unit
            Time (h)~0~1                     |
            Hours~0~1                        |
            time~1 h~2 h                     |
            Date~2024-01-01~2024-01-02       |
            """)
    void plainNumbersEscapeTheModelsUnitOfTime(String times, String warning) {
        Measurements bound = model("", "y").inHours().fit(data(table(times)));
        assertThat(codes(bound)).isEqualTo(warning == null ? List.of() : Arrays.asList(warning));
        assertThat(codes(bind(times, ReadOptions.defaults()))).isEmpty();
    }
}
