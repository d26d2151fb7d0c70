package org.costate.cli.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.costate.cli.Main;
import org.costate.results.internal.json.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InspectCommandTest {
    private static final String MODEL = "parameter k = 1\ninput u\ny' = k*u\ny(start) = 0\nobserve y\n";
    private static final String DATA = """
            Tank B
            Date;U (°C);level;note
            14/10/2024 00:00;1,5;10;
            14/10/2024 01:00;-2;;door
            14/10/2024 02:00;3;-999;
            14/10/2024 03:00;3;12;
            15/10/2024 03:00;3;13;
            """;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    private String file(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.write(folder.resolve(name), text.getBytes("windows-1252")).toString();
    }

    private int inspect(String... arguments) {
        String[] all = Stream.concat(Stream.of("inspect"), Stream.of(arguments)).toArray(String[]::new);
        return Main.run(new PrintWriter(out), new PrintWriter(err), all);
    }

    private String shown() {
        return out.toString().replaceAll(" +", " ");
    }

    @Test
    void showsHowAFileWasRead() throws IOException {
        assertThat(inspect(file("a.csv", DATA))).isZero();
        assertThat(shown())
                .contains("encoding Windows-1252", "separator semicolon", "header line 2", "rows 5, on lines 3 to 7")
                .contains("span 2024-10-14T00:00:00 to 2024-10-15T03:00:00", "step 1 h", "1 d from 2024-10-14T03:00")
                .contains("2 U (°C) numbers 0 -2 3", "3 level numbers 1 -999 13", "4 note text");
        assertThat(err.toString()).contains("a.csv:5", "--missing=-999");
    }

    @Test
    void showsWhatFeedsAModel() throws IOException {
        assertThat(inspect(
                        file("a.model", MODEL),
                        file("a.csv", DATA),
                        "--column",
                        "y=level",
                        "--missing",
                        "-999,-99",
                        "--zone",
                        "Europe/Paris"))
                .isZero();
        assertThat(shown()).contains("1 Date dates t", "-2 3 u", "2 10 13 y", "a 3 2024-10-14T00:00:00+02:00");
        assertThat(err.toString()).contains("has no sample").doesNotContain("--missing");
    }

    @Test
    void stillShowsAFileThatDoesNotFitTheModel() throws IOException {
        assertThat(inspect(file("a.model", MODEL), file("a.csv", DATA.replace(";12;", ";1Z;")), "--json"))
                .isEqualTo(2);
        Map<?, ?> document = (Map<?, ?>) Json.parse("output", out.toString());
        assertThat(document.get("files").toString()).contains("step=3600.0", "feeds=[u]", "a.csv:6: \"1Z\"");
        assertThat(document.get("errors").toString()).contains("--column y=");
    }

    @Test
    void aRegressionTakesNoColumnForTheTime() throws IOException {
        assertThat(inspect(
                        file("a.model", "parameter k\ninput x\nobserve y = k*x\n"), file("a.csv", "x,y\n1,2\n3,5\n")))
                .isZero();
        assertThat(shown()).contains("the model needs none", "1 x numbers 0 1 3 x\n");
    }

    @Test
    void experimentsShareTheOtherFiles() throws IOException {
        String first = file("may/log.csv", "t,y\n0,1\n1,2\n");
        String second = file("june/log.csv", "t,y\n2,1\n3,2\n4,3\n");
        String third = file("late.csv", "t,y\n5,1\n");
        assertThat(inspect(
                        file("a.model", MODEL),
                        file("u.txt", "0 1\n9 1\n"),
                        "--experiment",
                        first,
                        "--experiment",
                        second,
                        "--experiment",
                        third,
                        "--from",
                        "1"))
                .isZero();
        assertThat(shown()).contains(first + " 1 t = 1 t = 1", second + " 3 t = 2 t = 4", "\nlate 1 t = 5");
    }

    @ParameterizedTest
    @CsvSource({
        "--zone,paris,Europe/Paris?", "--date-order,dym,dmy", "--decimal,tab,point or comma", "--encoding,none,utf-8",
        "--separator,7,semicolon", "--column,y,NAME=HEADER", "--header-line,-1,from 1", "--group,run,no such column"
    })
    void faultyOptionsSayWhatTheyTake(String option, String value, String advice) throws IOException {
        assertThat(inspect(file("a.csv", DATA), option, value)).isEqualTo(2);
        assertThat(err.toString()).contains(option, advice);
    }
}
