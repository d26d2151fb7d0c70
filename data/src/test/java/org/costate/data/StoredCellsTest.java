package org.costate.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.data.Fixtures.codes;
import static org.costate.data.Fixtures.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.internal.table.Experiments;
import org.costate.estimation.internal.binding.Measurements;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways in which workbooks store their cells. These are Strict files, and most have no styles. */
class StoredCellsTest {
    private static final String ON_LOAD = "<calcPr fullCalcOnLoad='1'/>";

    private static Dataset data(RawWorkbook workbook) {
        return Experiments.of(List.of(Fixtures.table("a.xlsx", workbook.bytes(), ReadOptions.defaults())));
    }

    private static Measurements bind(RawWorkbook workbook) {
        return model("", "y").fit(data(workbook));
    }

    private static double[] times(RawWorkbook workbook) {
        return bind(workbook).observed().get(0).times();
    }

    private static RawWorkbook styled(String format, double first, double second) {
        return new RawWorkbook("time|y", "s='1'><v>" + first + "</v>|1", "s='1'><v>" + second + "</v>|2")
                .withFormat(format);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "20",
                "32",
                "33",
                "34",
                "35",
                "36",
                "45",
                "46",
                "47",
                "50",
                "52",
                "55",
                "56",
                "58",
                "hh\"h\"mm",
                "h.mm",
                "hhmmss",
                "h \"Uhr\"",
                "mm:ss.0",
                "[h]",
                "h AM/PM",
                "[$-F400]h\\ mm;@"
            })
    void formatsOfTimeCountDays(String format) {
        assertThat(times(styled(format, 0.25, 0.375))).containsExactly(21_600, 32_400);
        double[] dated = times(styled(format, 45_579.25, 45_579.375));
        assertThat(dated[1] - dated[0]).isEqualTo(10_800);
    }

    @ParameterizedTest
    @ValueSource(strings = {"10", "49", "General", "General\" h\"", "0.0\\ \\d", "0.00E+00", "[Red]#,##0 \"days\""})
    void otherFormatsHoldNumbers(String format) {
        assertThat(times(styled(format, 0.25, 0.375))).containsExactly(0.25, 0.375);
    }

    @Test
    void durationsMayBeNegativeOrOutOfOrder() {
        assertThat(times(styled("[h]:mm", 0.875, -0.125))).containsExactly(-10_800, 75_600);
    }

    @ParameterizedTest
    @CsvSource({"1, 2028-10-15T06:00:00", "true, 2028-10-15T06:00:00", "0, 2024-10-14T06:00:00"})
    void daysCountFromTheWorkbooksOrigin(String from1904, String date) {
        RawWorkbook workbook =
                styled("22", 45_579.25, 45_580).withProperty("<workbookPr date1904='" + from1904 + "'/>");
        assertThat(bind(workbook).calendar().format(0)).isEqualTo(date);
    }

    @ParameterizedTest
    @CsvSource({
        "2024-10-14, 2024-10-14T08:29:59.99999979045242400, 0",
        "2024-10-14T00:00:00.000Z, 2024-10-14T08:30:00.000Z, 0",
        "01:00:00, 09:30:00.0000000000032, 3600",
        "1899-12-31T01:00:00, 1899-12-31T09:30:00, 3600",
        "PT20H, PT28H30M, 72000"
    })
    void isoCellsAreDatesTimesOrDurations(String first, String second, double start) {
        assertThat(times(new RawWorkbook("time|y", "t='d'><v>" + first + "</v>|1", "t='d'><v>" + second + "</v>|2")))
                .containsExactly(start, start + 30_600);
    }

    @Test
    void stringsLoseTheirEscapesAndGuides() {
        RawWorkbook workbook =
                new RawWorkbook("t='s'><v>0</v>|t='s'><v>1</v>", "0|t='str'><v>2.5_x000D_</v>", "1|t='b'><v>1</v>");
        workbook.parts.put(RawWorkbook.STRINGS, """
                <sst><si><r><t>Ti</t></r><r><t>me_x000D_
                (s)</t></r><rPh><t>ti</t></rPh></si><si><t>y_x000D_ (_x005F_x000D_)</t></si></sst>""");
        Measurements bound = bind(workbook);
        assertThat(bound.observed().get(0).header()).isEqualTo("y (_x000D_)");
        assertThat(bound.observed().get(0).values()).containsExactly(2.5, 1);
    }

    @Test
    void mergedCellsStandInEachOfTheirRows() {
        RawWorkbook runs = new RawWorkbook("run|t|y", "||(m)", "A|0|1", "|1|2", "||", "B|0|3", "stale|1|4")
                .withMerged("A1:A2", "B1:B2", "A3:A5", "A6:A7");
        Dataset second = data(runs).groupedBy("run").experiments().get("B");
        assertThat(model("", "y").fit(second).observed().get(0).values()).containsExactly(3, 4);
        assertThat(codes(bind(runs))).isEmpty();
        Measurements replicates = bind(new RawWorkbook("t|y", "0|1", "|2", "5|3").withMerged("A2:A3"));
        assertThat(replicates.observed().get(0).times()).containsExactly(0, 0, 5);
        assertThat(codes(replicates)).containsExactly("repeated-cell");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"><f>A2</f>", "><f>A2</f><v/>", "><f>A2</f><v>0</v>", "t='str'><f t='shared' si='0'/><v></v>"})
    void formulasThatWereNeverComputedAreRefusedWhereUsed(String formula) {
        for (String row : List.of("1|%s|A", "%s|1|A", "%1$s|%1$s|A", "1|1|%s")) {
            String cells = row.formatted(formula);
            RawWorkbook workbook = new RawWorkbook("t|y|run", cells, cells).withProperty(ON_LOAD);
            assertThatThrownBy(() -> model("", "y").fit(data(workbook).groupedBy("run")))
                    .hasMessageContainingAll("a.xlsx:2", "formula whose result was not saved");
        }
        assertThat(times(new RawWorkbook("t|y|z", "0|1|" + formula, "1|2|" + formula).withProperty(ON_LOAD)))
                .containsExactly(0, 1);
    }

    @Test
    void computedZerosAndEmptyTextsAreBelieved() {
        String zero = "><f>A2</f><v>0</v>";
        RawWorkbook mixed = new RawWorkbook("t|y", "0|" + zero, "1|t='str'><f>A3</f><v></v>", "2|><f>A4</f><v>2</v>");
        assertThat(bind(mixed.withProperty(ON_LOAD)).observed().get(0).values()).containsExactly(0, 2);
        assertThat(times(new RawWorkbook("t|y", "0|" + zero, "1|" + zero))).containsExactly(0, 1);
    }

    @Test
    void xmlIsReadWithNoDtdAndWithinLimits(@TempDir Path folder) throws IOException {
        Path outside = Files.writeString(folder.resolve("number.txt"), "7");
        for (String start : List.of(
                "<!DOCTYPE worksheet [<!ENTITY e SYSTEM '" + outside.toUri() + "'>]><worksheet>",
                "<!DOCTYPE worksheet [<!ENTITY e '7'>]><worksheet>",
                "<worksheet>" + "<a>".repeat(200) + "</a>".repeat(200),
                "<worksheet><!--" + "x".repeat(1_200_000) + "-->")) {
            RawWorkbook workbook = new RawWorkbook("t|y", start.contains("ENTITY") ? "0|><v>&e;</v>" : "0|7");
            workbook.parts.put(
                    RawWorkbook.SHEET, workbook.parts.get(RawWorkbook.SHEET).replace("<worksheet>", start));
            assertThatThrownBy(() -> bind(workbook))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("damaged");
        }
    }
}
