package org.costate.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.internal.table.Column;
import org.costate.core.internal.table.Experiments;
import org.costate.core.internal.table.Readings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CensoredCellsTest {
    @TempDir
    Path folder;

    private Column lastColumn(String lines, ReadOptions options) throws IOException {
        Path file = Files.writeString(folder.resolve("assay.csv"), lines.replace('~', '\n'));
        List<Column> columns = Experiments.in(DataFiles.read(options, file))
                .get(0)
                .tables()
                .get(0)
                .columns();
        return columns.get(columns.size() - 1);
    }

    private static String cells(Column column) {
        Readings readings = column.readings(warning -> {});
        return String.join(
                " ",
                IntStream.range(0, readings.values().length)
                        .mapToObj(row -> (readings.censoring().length == 0 ? "" : readings.censoring()[row].sign())
                                + readings.values()[row])
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "t,y~0,<0.5~1,2~2,> 100~3,1~4,<0.5 | <0.5 2.0 >100.0 1.0 <0.5",
                "t,y~0,<0.5~1,<0.5~2,<0.5 | <0.5 <0.5 <0.5",
                "t,y,z~0,<1,<1~1,2,3~2,2,4~3,2,5~9,<1,<1 | <1.0 3.0 4.0 5.0 <1.0",
                "t,y~h,mg/L~0,<0.5~1,2~2,3 | <0.5 2.0 3.0",
                "y~<0.5~<0.5~2~3~4~>9 | <0.5 <0.5 2.0 3.0 4.0 >9.0",
                "0,<0.5~1,2~2,3 | <0.5 2.0 3.0",
                "t;y~0;<0,5~1;2~2;≥7~3;<=1e-2 | <0.5 2.0 >=7.0 <=0.01",
                "t y~0 <0.5~1 2~2 3 | <0.5 2.0 3.0",
                "t,y~0,<0.5 mg/L~1,2 mg/L~2,>3 mg/L | <0.5 2.0 >3.0",
                "t,y~0,<0.5 # diluted~1,2~2,3 | <0.5 2.0 3.0",
                "t,<5,>65~0,1,2~1,3,4 | 2.0 4.0",
                "x,<5~0,1~1,3 | 1.0 3.0",
                "week,<5,5-17,>65~0,1,2,3~1,3,4,5~2,3,4,6 | 3.0 5.0 6.0"
            })
    void aLimitIsReadWhereverItStands(String lines, String expected) throws IOException {
        assertThat(cells(lastColumn(lines, ReadOptions.defaults()))).isEqualTo(expected);
    }

    @Test
    void aMarkForNoValueWinsOnlyIfItIsTheWholeCell() throws IOException {
        assertThat(cells(lastColumn(
                        "t,y~0,<0.5~1,999~2,>999~3,4", ReadOptions.defaults().withMissing("<0.5", "999"))))
                .isEqualTo("NaN NaN >999.0 4.0");
    }

    @Test
    void whatNeedsPlainNumbersIsRefusedWithTheLine() throws IOException {
        Column column = lastColumn("t,y~0,1~1,<2~2,3", ReadOptions.defaults());

        assertThatThrownBy(() -> column.numbers(warning -> {}))
                .hasMessageContaining("assay.csv:3")
                .hasMessageContaining("censored");
    }
}
