package org.costate.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.data.Fixtures.codes;
import static org.costate.data.Fixtures.model;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.costate.core.InputException;
import org.costate.core.internal.table.Experiments;
import org.costate.estimation.internal.binding.Measurements;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkbooksTest {
    private static final LocalDateTime START = LocalDateTime.of(2024, 10, 14, 23, 40);

    private static byte[] workbook(Consumer<Workbook> content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook workbook = new Workbook(bytes, "test", "1.0")) {
            content.accept(workbook);
        }
        return bytes.toByteArray();
    }

    private static Measurements bind(byte[] bytes, ReadOptions options) {
        return model("", "y").fit(Experiments.of(List.of(Fixtures.table("a.xlsx", bytes, options))));
    }

    private static void fill(Worksheet sheet, String dateFormat, double factor) {
        sheet.value(0, 0, "Tank B");
        sheet.value(2, 1, "When");
        sheet.value(2, 2, "y");
        for (int row = 0; row < 4; row++) {
            sheet.value(3 + row, 1, START.plusMinutes(10 * row));
            sheet.style(3 + row, 1).format(dateFormat).set();
            sheet.value(3 + row, 2, factor * (row + 1.125));
            sheet.style(3 + row, 2).format("0.0 \"days\"").set();
        }
        sheet.value(4, 5, "door open");
    }

    @ParameterizedTest
    @ValueSource(strings = {"yyyy-mm-dd hh:mm", "m/d/yy h:mm", "[$-409]d-mmm-yy;@", "h:mm", "dd/mm/yyyy hh:mm:ss.000"})
    void readsValuesAndNotWhatIsShown(String dateFormat) throws IOException {
        byte[] bytes = workbook(book -> fill(book.newWorksheet("Log"), dateFormat, 1));
        for (ReadOptions options :
                List.of(ReadOptions.defaults(), ReadOptions.defaults().withDecimalMark(','))) {
            Measurements bound = bind(bytes, options);
            assertThat(bound.observed().get(0).times()).containsExactly(0, 600, 1200, 1800);
            assertThat(bound.observed().get(0).values()).containsExactly(1.125, 2.125, 3.125, 4.125);
            assertThat(bound.observed().get(0).place(0)).isEqualTo("a.xlsx:4");
            assertThat(bound.calendar().format(0)).isEqualTo("2024-10-14T23:40:00");
            assertThat(codes(bound)).isEmpty();
        }
    }

    @Test
    void choosesASheet() throws IOException {
        byte[] bytes = workbook(book -> {
            book.newWorksheet("Notes").value(0, 0, "Read me");
            fill(book.newWorksheet("May"), "yyyy-mm-dd", 1);
            fill(book.newWorksheet("June"), "yyyy-mm-dd", 2);
        });
        assertThat(codes(bind(bytes, ReadOptions.defaults()))).containsExactly("other-sheets");
        for (String sheet : List.of("june", "3")) {
            assertThat(bind(bytes, ReadOptions.defaults().withSheet(sheet))
                            .observed()
                            .get(0)
                            .values())
                    .startsWith(2.25);
        }
        assertThatThrownBy(() -> bind(bytes, ReadOptions.defaults().withSheet("July")))
                .hasMessageContainingAll("withSheet", "\"June\"");
    }

    @Test
    void aFormulaWithNoSavedResultIsNotMissing() throws IOException {
        byte[] bytes = workbook(book -> {
            Worksheet sheet = book.newWorksheet("Log");
            fill(sheet, "yyyy-mm-dd", 1);
            sheet.formula(5, 2, "C4*2");
        });
        assertThatThrownBy(() -> bind(bytes, ReadOptions.defaults())).hasMessageContainingAll("a.xlsx:6", "formula");
    }

    @Test
    void damageIsAnInputError() throws IOException {
        byte[] bytes = workbook(book -> fill(book.newWorksheet("Log"), "yyyy-mm-dd", 1));
        assertThatThrownBy(() -> bind(Arrays.copyOf(bytes, bytes.length / 2), ReadOptions.defaults()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("damaged");
        assertThatThrownBy(() -> bind(HexFormat.of().parseHex("d0cf11e0a1b11ae1"), ReadOptions.defaults()))
                .hasMessageContaining("Save it as .xlsx");
    }
}
