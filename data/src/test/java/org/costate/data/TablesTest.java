package org.costate.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.data.Fixtures.codes;
import static org.costate.data.Fixtures.data;
import static org.costate.data.Fixtures.model;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.internal.table.Table;
import org.costate.estimation.internal.binding.Measurements;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One small table, saved in many ways. */
class TablesTest {
    private static final String CLEAN = "t,u,y\n0,-1.5,1200.25\n0.5,2,0.001\n2,3,7\n";

    @TempDir
    Path folder;

    private static Measurements assertClean(Dataset data) {
        Measurements bound = model("u", "y").fit(data);
        assertThat(bound.observed().get(0).times()).containsExactly(0, 0.5, 2);
        assertThat(bound.observed().get(0).values()).containsExactly(1200.25, 0.001, 7);
        assertThat(bound.inputs().get(0).values()).containsExactly(-1.5, 2, 3);
        return bound;
    }

    static Stream<String> dialects() {
        String rows = CLEAN.substring(CLEAN.indexOf('\n') + 1);
        String blanks = CLEAN.replace(',', ' ');
        return Stream.of(
                CLEAN,
                CLEAN.strip(),
                CLEAN + "\u001A",
                CLEAN + "\0\0\0",
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace('\n', '\r'),
                CLEAN.replace("\n", "\r\r\n"),
                CLEAN.replace("\n", ",\n") + ",,,\n",
                CLEAN.replace("\n", "\n \n"),
                CLEAN.replace(",", " , "),
                CLEAN.replace(',', ';'),
                CLEAN.replace(',', '\t'),
                CLEAN.replace(",", ",\t"),
                CLEAN.replace(',', ';').replace('.', ','),
                CLEAN.replace(',', '\t').replace('.', ','),
                CLEAN.replaceAll("[^,\n]+", "\"$0\""),
                CLEAN.replaceAll("[^,\n]+", "\"$0\"").replace('.', ','),
                CLEAN.replaceAll("[^,\n]+", " \"$0\""),
                CLEAN.replace("1200.25", "\"1,200.25\""),
                CLEAN.replace("1200.25", "1'200.25").replace("-", "\u2212"),
                CLEAN.replace("0.001", "1.0D-3").replace("0.5", ".5").replace(",7", ",+7."),
                "t;u;y\n0;-1,5;1.200,25\n0,5;2;1,0E-03\n2;3;7\n",
                "t;u;y\n0;-1,5;1\u202F200,25\n0,5;2;0,001\n2;3;7\n",
                blanks,
                blanks.replace('.', ','),
                "# " + blanks,
                "% made by hand\n# " + CLEAN,
                "Cooling of the tank\n\n" + blanks + "End of data\n",
                "t\t\tu\t\ty\n0\t\t-1.5\t\t1200.25\n0.5\t2\t\t0.001\n2\t\t3\t\t7\n",
                "Time (s)   u [deg C]   y (m)\n--------   ---------   -----\n" + rows.replace(",", "   "),
                "Elapsed time   u   y\n" + rows.replace(",", "   "),
                "| t | u | y |\n|---|---|---|\n|0|-1.5|1200.25|\n|0.5|2|0.001|\n|2|3|7|\n",
                "sep=;\n" + CLEAN.replace(',', ';'));
    }

    static Stream<String> layouts() {
        String rows = CLEAN.substring(CLEAN.indexOf('\n') + 1);
        return Stream.of(
                "Run 3, tank B, May\n" + CLEAN,
                "Serial,12345\nDate,2024-10-14\nInterval,0.5\n\n" + CLEAN,
                "2024-10-14\n3\n" + CLEAN,
                "# a \"remark\n".repeat(3000) + CLEAN,
                "t,u,y\ns,°C,mol/L\n" + rows,
                "t,u,y\n[s],,[1]\n" + rows,
                "t,u,y\ns,1,counts\n" + rows,
                "TOA5,site,CR1000,1,os,program,2,table\nTIMESTAMP,u,y\nTS,W,m\n,Avg,Avg\n" + rows,
                "Clock,Sensors,\n" + CLEAN,
                "\"Time\n(s)\",\" U \",Y\n" + rows,
                "\"\",\"t\",\"u\",\"y\"\n\"1\",0,-1.5,1200.25\n\"2\",0.5,2,0.001\n\"3\",2,3,7\n",
                "\"t\" \"u\" \"y\"\n\"1\" 0 -1.5 1200.25\n\"2\" 0.5 2 0.001\n\"5\" 2 3 7\n",
                "\"t\",\"u\",\"y\"\n\"1\",0,-1.5,1200.25\n\"2\",0.5,2,0.001\n\"3\",2,3,7\n",
                "t\tu\ty\n1\t0\t-1.5\t1200.25\n2\t0.5\t2\t0.001\n3\t2\t3\t7\n",
                ",age,u,y\n0,0,-1.5,1200.25\n1,0.5,2,0.001\n2,2,3,7\n",
                ",,,\n,age,u,y\n,0,-1.5,1200.25\n,0.5,2,0.001\n,2,3,7\n",
                "t,u,y\n2,3,7\n0.5,2,0.001\n0,-1.5,1200.25\n",
                "y,u,t\n0.001,2,0.5\n7,3,2\n1200.25,-1.5,0\n",
                "t,u,y\n0,-1.5,1200.25\n\uFEFFt,u,y\n# restarted\n0.5,2,0.001\n2,3,7\n",
                "t,note,u,y\n0,\"a, b; c\",-1.5,1200.25\n0.5,\"two\nlines\",2,0.001\n2,5\" pipe 1 2 3,3,7\n",
                "tube,t,u,y\nA,0,-1.5,1200.25\n#2,0.5,2,0.001\n# a remark\nB,2,3,7\n",
                "t,u,y,note\n0,-1.5,1200.25\n0.5,2,0.001,open\n2,3,7\n",
                CLEAN + "3,NA,NaN\n4,#N/A,\n5,n/a,null\n");
    }

    @ParameterizedTest
    @MethodSource({"dialects", "layouts"})
    void sameTable(String text) {
        assertThat(codes(assertClean(data(text)))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "windows-1252"})
    void sameInEveryEncodingAndPacked(String encoding) throws IOException {
        byte[] bytes = ("Essai n° 3\n" + CLEAN.replace("u", "u (°C)")).getBytes(encoding);
        Dataset plain = DataFiles.read(Files.write(folder.resolve("a.txt"), bytes));
        assertThat(assertClean(plain).inputs().get(0).header()).isEqualTo("u (°C)");
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        for (byte[] half : List.of(Arrays.copyOf(bytes, 30), Arrays.copyOfRange(bytes, 30, bytes.length))) {
            try (OutputStream member = new GZIPOutputStream(packed)) {
                member.write(half);
            }
        }
        assertClean(DataFiles.read(Files.write(folder.resolve("a.csv.gz"), packed.toByteArray())));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "Σ", "Razem"})
    void aLastRowThatAddsUpIsATotalWhateverItsLabel(String label) {
        String table = "id,t,u,y\ns1,0,-1.5,1200.25\ns2,0.5,2,0.001\ns3,2,3,7\n" + label;
        assertThat(codes(assertClean(data(table + ",2.5,3.5,1207.251\n")))).containsExactly("summary-row");
    }

    @Test
    void whatIsSkippedOrCutOffDrawsAWarning() {
        assertThat(codes(assertClean(data(CLEAN + "Total,3.5,1207.251\n")))).containsExactly("summary-row");
        assertThat(codes(assertClean(data(CLEAN.replace("\n2,", "\nRestarted\n2,")))))
                .containsExactly("skipped-line");
        assertThat(codes(assertClean(data("Start,End\n0,10\n\n" + CLEAN)))).containsExactly("skipped-line");
        assertThat(codes(assertClean(data(CLEAN + "3\n")))).containsExactly("short-row");
        assertThat(codes(assertClean(data(CLEAN + ",1,1\n")))).containsExactly("missing-time");
    }

    @Test
    void holesInAlignedColumnsAreFoundByPosition() {
        Measurements bound =
                model("", "u y").fit(data("  t     u     y\n0.0  10.5   1.0\n1.0         2.0\n2.0   9.5\n"));
        assertThat(bound.observed().get(0).times()).containsExactly(0, 2);
        assertThat(bound.observed().get(1).values()).containsExactly(1, 2);
    }

    @Test
    void aSingleColumnMayHaveDecimalCommas() {
        assertThat(model("", "y")
                        .stateless(false)
                        .fit(data("y\n0,5\n1,25\n3\n"))
                        .observed()
                        .get(0)
                        .values())
                .containsExactly(0.5, 1.25, 3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"u (kg),y", "room temperature,y", "u (kg),y (m)"})
    void twoColumnsOfWholeNumbersAreNoDecimals(String header) {
        assertThat(Fixtures.table(
                                "a",
                                (header + "\n3,3\n0,0\n9,\n1,2\n").getBytes(StandardCharsets.UTF_8),
                                ReadOptions.defaults())
                        .columns())
                .hasSize(2);
    }

    @Test
    void optionsOverruleWhatIsFound() {
        assertClean(data(CLEAN.replace(',', '!'), ReadOptions.defaults().withSeparator('!')));
        assertClean(data(
                "t,u,y\n" + "9,9,9\n".repeat(100) + CLEAN,
                ReadOptions.defaults().withHeaderLine(102)));
        Charset cyrillic = Charset.forName("windows-1251");
        Table table = Fixtures.table(
                "a", "t,ток\n0,1\n".getBytes(cyrillic), ReadOptions.defaults().withEncoding(cyrillic));
        assertThat(table.columns().get(1).header()).isEqualTo("ток");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "t,u,y/0,1,0.81O5/1,1,2/2,1,3 | a.csv:2: \"0.81O5\"",
                "t,u,y/O,1,1/1,1,2/2,1,3 | a.csv:2: \"O\"",
                "t,u,y/0,x,y/1,1,2/2,1,3 | a.csv:2: \"x\"",
                "t,u,y/0,1,1/1,1,Inf/2,1,3 | a.csv:3: \"Inf\"",
                "t,u,y/0,1,1/1,1,1e999 | a.csv:3: \"1e999\" in column \"y\" is too large",
                "t,u,y/0,1,1/########,1,2/2,1,3 | a.csv:3: \"########\"",
                "t,u,y/0,1,1/1,1,2,5/2,1,3 | a.csv:3: this row has 4 cells",
                "t,u,y/1,1,1,5/2,1,2,5/3,1,3,5 | a.csv:2: this row has 4 cells",
                "t u y/0 1 1/1 2/2 1 3 | a.csv:3: this row has 2 cells",
                "t,u,y,note/0,1,1,\"open/1,1,2,x/2,1,3,shut\"/3,1,4,x | a.csv:2: a quote",
                "t,u,y,note/0,1,1,x/1,1,2,\"open/2,1,3,x | a.csv:3: a quote",
                "t;u;y/0;1;1,5/1;1;2.5 | a.csv:3: \"2.5\" in column \"y\" does not have the decimal comma",
                "t;u;y/0;1;1.234/1;1;2.345 | withDecimalMark",
                "t,u,y/0,1,\"1,234\"/1,1,950 | withDecimalMark",
                "t,u,y | no rows of numbers",
                "t,y/0,1/1,2//t,u,y/2,5,3/3,5,4/4,5,5 | a.csv:2: rows of numbers stand above the header on line 5",
                "t,u,y/0,1,1/1,2,1//t,y/2,5/3,5/4,5 | a.csv:5: a row of words",
                "t u y/0 1 1/t y u/2 5 1/3 5 1 | a.csv:3: a row of words",
                "subject,age,u,y/1,0,1,1/1,2,1,2/2,0,1,3 | withColumn",
                "Date,Time,u,y/2024-01-01,2300,1,1/2024-01-02,0000,1,2/2024-01-02,0100,1,3 | time of day",
                "time,u,y/01:00,1,3/00:00,1,2/23:00,1,1 | a.csv:4: the times of day run back",
                "{\"t\": [1, 2]} | JSON",
                "`` | empty"
            })
    void faultsNameTheirPlace(String lines, String message) {
        assertThatThrownBy(() -> model("u", "y").fit(data(lines.replace('/', '\n'))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void theTableSettlesADoubtfulColumn() {
        Measurements german = model("", "y").fit(data("t;y\n0;950\n0,5;1.234\n"));
        assertThat(german.observed().get(0).values()).containsExactly(950, 1234);
        assertThat(codes(german)).containsExactly("thousands-separator");
        assertThat(values("t;y\n0;1,125\n1;2,375\n", ReadOptions.defaults())).containsExactly(1.125, 2.375);
        assertThat(values("t\ty\n0\t1.125\n1\t2.375\n", ReadOptions.defaults())).containsExactly(1.125, 2.375);
        assertThat(values("t,y\n0,\"1,125\"\n0.5,950\n", ReadOptions.defaults()))
                .containsExactly(1125, 950);
        assertThat(values("t;y\n0;1.125\n", ReadOptions.defaults().withDecimalMark(',')))
                .containsExactly(1125);
    }

    @Test
    void marksForNoValueMatchHoweverTheyAreWritten() {
        ReadOptions options = ReadOptions.defaults().withMissing("-999", "ERR");
        assertThat(values("t;y\n0;ERR\n1;-999,0\n2;2,5\n3;\u2212999\n", options))
                .containsExactly(2.5);
        assertThat(values("t,y\n0,TRUE\n1,off\n", options)).containsExactly(1, 0);
    }

    private static double[] values(String text, ReadOptions options) {
        return model("", "y").fit(data(text, options)).observed().get(0).values();
    }

    @Test
    void randomTablesComeBackExactly() {
        Random random = new Random(1);
        for (int trial = 0; trial < 300; trial++) {
            String separator = List.of(",", ";", "\t", " ", "   ").get(random.nextInt(5));
            boolean comma = !separator.equals(",") && random.nextBoolean();
            double[] expected = new double[1 + random.nextInt(120)];
            StringBuilder text = new StringBuilder(random.nextBoolean() ? "Run 7 of 12\n" : "");
            text.append("t").append(separator).append("y\n");
            for (int row = 0; row < expected.length; row++) {
                String cell = BigDecimal.valueOf(random.nextLong() >> random.nextInt(60), random.nextInt(40) - 10)
                        .toString();
                expected[row] = Double.parseDouble(cell);
                String line = row + ".5" + separator + cell + "\n";
                text.append(comma ? line.replace('.', ',') : line);
            }
            assertThat(values(text.toString(), ReadOptions.defaults()))
                    .as("%s", text)
                    .containsExactly(expected);
        }
    }
}
