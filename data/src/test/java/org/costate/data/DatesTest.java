package org.costate.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.data.Fixtures.codes;
import static org.costate.data.Fixtures.data;
import static org.costate.data.Fixtures.model;

import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Measurements;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DatesTest {
    private static final ZoneId PARIS = ZoneId.of("Europe/Paris");
    private static final ReadOptions IN_PARIS = ReadOptions.defaults().withZone(PARIS);
    private static final String LOCAL = "yyyy-MM-dd HH:mm:ss";
    private static final ZonedDateTime AUTUMN = ZonedDateTime.of(2024, 10, 26, 20, 0, 0, 0, PARIS);
    private static final ZonedDateTime SPRING = ZonedDateTime.of(2024, 3, 30, 20, 0, 0, 0, PARIS);

    /** Returns a log whose input is constant, and whose observed value counts the rows. */
    private static String log(String header, String pattern, ZonedDateTime start, int minutes, int rows) {
        DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
        StringBuilder text = new StringBuilder(header + ";u;y\n");
        for (int row = 0; row < rows; row++) {
            text.append(format.format(start.plusMinutes((long) row * minutes)) + ";5;" + row + "\n");
        }
        return text.toString();
    }

    private static Measurements assertRegular(Dataset data, int minutes, int rows) {
        Measurements bound = model("u", "y").fit(data);
        Series observed = bound.observed().get(0);
        assertThat(observed.size()).isEqualTo(rows);
        for (int row = 0; row < rows; row++) {
            assertThat(observed.times()[row]).isEqualTo(60.0 * minutes * row);
            assertThat(observed.values()[row]).isEqualTo(row);
        }
        return bound;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                LOCAL,
                "yyyy-MM-dd'T'HH:mm",
                "yyyy-MM-dd'T'HH:mm:ss.SSS",
                "yyyy/M/d H:mm",
                "yyyyMMdd'T'HHmmss",
                "yyyyMMddHHmm",
                "dd/MM/yyyy HH:mm",
                "M/d/yyyy h:mm:ss a",
                "M/d/yy, h:mm'\u202F'a",
                "dd.MM.yy HH:mm",
                "dd-MM-yyyy HH'h'mm",
                "d MMM yyyy HH:mm",
                "dd-MMM-yy hh:mm a",
                "MMMM d, yyyy h:mm a",
                "EEE, dd MMM yyyy HH:mm:ss",
                "yyyy-MM-dd;HH:mm",
                "M/d/yyyy;h:mm a",
                "yyyyMMdd;HH:mm:ss"
            })
    void readsEveryForm(String pattern) {
        ZonedDateTime start = ZonedDateTime.of(2024, 1, 11, 0, 0, 0, 0, PARIS);
        String text = log(pattern.contains(";") ? "Date;Time" : "When", pattern, start, 90, 50);
        Measurements bound = assertRegular(data(text), 90, 50);
        assertThat(bound.calendar().format(5400)).isEqualTo("2024-01-11T01:30:00");
        assertThat(codes(bound)).isEmpty();
    }

    @Test
    void readsDatesAmongBlanks() {
        assertRegular(data(log("Date", LOCAL, AUTUMN.minusDays(9), 60, 9).replace(';', ' ')), 60, 9);
        assertRegular(
                data(log("Date Time", "M/d/yyyy h:mm a", AUTUMN.minusDays(9), 60, 9)
                        .replace(';', ' ')),
                60,
                9);
    }

    @Test
    void readsMonthsInOtherLanguagesAndSpreadsheetDays() {
        assertRegular(data("Date;u;y\n31 déc. 2024;5;0\n1. Januar 2025;5;1\n2 ene 2025;5;2\n"), 1440, 3);
        Measurements bound = assertRegular(data("Date;u;y\n45579;5;0\n45579,04167;5;1\n45579,08333;5;2\n"), 60, 3);
        assertThat(bound.calendar().format(0)).isEqualTo("2024-10-14T00:00:00");
    }

    @Test
    void timesOfDayRunThroughMidnight() {
        Measurements bound = model("", "y").inHours().fit(data("time,y\n23:00:00,1\n23:30:00,2\n00:30:00,3\n"));
        assertThat(bound.observed().get(0).times()).containsExactly(23, 23.5, 24.5);
        assertThat(codes(bound)).containsExactly("no-date");
    }

    @Test
    void anOpenOrderNamesItsOption() {
        String text = "Date;u;y\n01/02/2024;5;0\n02/02/2024;5;1\n";
        assertThatThrownBy(() -> assertRegular(data(text), 1440, 2))
                .hasMessageContainingAll("a.csv:2", "withDateOrder");
        assertRegular(data(text, ReadOptions.defaults().withDateOrder(ReadOptions.DateOrder.DMY)), 1440, 2);
        assertRegular(data(text, ReadOptions.defaults().withDateOrder(ReadOptions.DateOrder.MDY)), 31 * 1440, 2);
        assertThatThrownBy(() -> assertRegular(data("Date;u;y\n24-10-14;5;0\n24-10-15;5;1\n"), 1440, 2))
                .hasMessageContaining("DateOrder.YMD");
    }

    @ParameterizedTest
    @CsvSource({
        "13/01/2024,01/14/2024,a.csv:3",
        "2024-02-28,2024-02-30,a.csv:3",
        "2024-02-28 10:00,2024-02-28 25:00,a.csv:3",
        "2024-02-28 10:00Z,2024-02-28 12:00,withZone",
        "13/01/2024,14/01/2024 13:00 PM,a.csv:3"
    })
    void faultyDatesNameTheirLine(String first, String second, String message) {
        assertThatThrownBy(() -> model("", "y").fit(data("Date,y\n" + first + ",1\n" + second + ",2\n")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 10, 30, 45, 60})
    void bothClockChangesComeOutRight(int minutes) {
        int rows = 900 / minutes;
        for (ZonedDateTime start : List.of(SPRING, AUTUMN)) {
            String text = log("Date", LOCAL, start, minutes, rows);
            Measurements bound = assertRegular(data(text, IN_PARIS), minutes, rows);
            assertThat(bound.calendar().dateAt(43_200)).isEqualTo(start.plusHours(12));
            List<String> lines = new ArrayList<>(text.lines().toList());
            Collections.reverse(lines.subList(1, lines.size()));
            assertRegular(data(String.join("\n", lines), IN_PARIS), minutes, rows);
            for (String offset : List.of("XXX", "Z", " zzz", "XXX'['VV']'")) {
                assertRegular(data(log("Date", LOCAL + offset, start, minutes, rows)), minutes, rows);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {7, 10, 45, 60})
    void withoutAZoneAClockChangeIsNeverSilent(int minutes) {
        Dataset autumn = data(log("Date", LOCAL, AUTUMN, minutes, 900 / minutes));
        assertThatThrownBy(() -> model("u", "y").fit(autumn)).hasMessageContaining("withZone");
        assertThat(codes(model("", "y").fit(autumn))).containsExactly("clock-change");
        assertThat(codes(model("u", "y").fit(autumn.to("2024-10-27 00:30")))).isEmpty();
        Dataset spring = data(log("Date", LOCAL, SPRING, minutes, 900 / minutes));
        assertThat(codes(model("u", "y").fit(spring))).contains("clock-change");
    }

    @Test
    void aLoggerThatIgnoresSummerTimeIsNoticed() {
        ZoneId fixed = ZoneId.of("+01:00");
        Dataset spring = data(log("Date", LOCAL, SPRING.withZoneSameLocal(fixed), 60, 12), IN_PARIS);
        assertThatThrownBy(() -> model("u", "y").fit(spring))
                .hasMessageContainingAll("a.csv:8", "ZoneId.of(\"+01:00\")");
        Dataset autumn = data(log("Date", LOCAL, AUTUMN.withZoneSameLocal(fixed), 60, 12), IN_PARIS);
        assertThat(codes(model("u", "y").fit(autumn))).containsExactly("clock-change");
    }

    @Test
    void windowsTakeDatesOnTheClockOfTheFile() {
        String pattern = "dd/MM/yyyy HH:mm";
        for (Dataset data : List.of(
                data(log("Date", pattern, AUTUMN, 60, 60), IN_PARIS),
                data(log("Date", pattern + "XXX", AUTUMN, 60, 60)))) {
            Measurements bound =
                    model("u", "y").inHours().fit(data.from("27/10/2024 04:00").to("2024-10-27"));
            assertThat(new double[] {bound.start(), bound.end()}).containsExactly(9, 28);
            assertThat(model("u", "y")
                            .inHours()
                            .fit(data.to("2024-10-26T20:00Z"))
                            .end())
                    .isEqualTo(2);
            assertThatThrownBy(() -> model("u", "y").fit(data.to("tomorrow"))).hasMessageContaining("Dataset.to");
        }
    }

    @Test
    void filesShareOneOriginAndOneKindOfTime() {
        Dataset input = Fixtures.file("u.csv", "2024-01-01 00:00,1\n2024-01-02 00:00,2\n");
        Measurements bound = model("u", "y").inHours().fit(input.and(data("Date,y\n2024-01-01 06:00,1\n")));
        assertThat(bound.start()).isEqualTo(6);
        assertThatThrownBy(() -> model("u", "y").fit(input.and(data("Date,y\n2024-01-01 06:00Z,1\n"))))
                .hasMessageContaining("withZone");
        assertThatThrownBy(() -> model("u", "y").fit(input.and(data("t,y\n0,1\n"))))
                .hasMessageContaining("numbers");
    }

    @Test
    void aDateInSeveralNumbersIsNotTakenForReplicates() {
        for (String text :
                List.of("Year,Week,y\n2024,1,1\n2024,2,2\n", "Date,Minute,y\n2024-01-01,0,1\n2024-01-01,1,2\n")) {
            assertThatThrownBy(() -> model("", "y").fit(data(text))).hasMessageContaining("spread over");
        }
    }
}
