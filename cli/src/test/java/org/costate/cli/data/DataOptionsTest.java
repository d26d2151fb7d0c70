package org.costate.cli.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.costate.cli.Answer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The options that say how to read data and numbers, on a line y = 2t that has another series between its rows. */
class DataOptionsTest {
    private static final String LONG = "run,what,t,mean,sd\nA,y,1,2,9\nA,z,1,7,9\nA,y,2,4,9\nB,y,1,2,9\nB,y,3,6,9\n";

    @TempDir
    Path folder;

    private Path model;
    private Path data;

    @BeforeEach
    void write() throws IOException {
        model = Files.writeString(folder.resolve("line.model"), "parameter k = 1\nx' = k\nx(0) = 0\nobserve y = x\n");
        data = Files.writeString(folder.resolve("long.csv"), LONG);
    }

    @Test
    void aLongTableServesFitInspectAndBatch() {
        assertThat(Answer.to("fit", model, data).err()).contains("--long what=HEADER");
        Answer fit = Answer.to("fit", model, data, "--long", "what=mean", "--json");
        assertThat(fit.number("parameters/k/value")).isCloseTo(2, within(1e-8));
        assertThat(fit.number("points")).isEqualTo(4);

        Answer inspection = Answer.to("inspect", model, data, "--long", "what=mean", "--json");
        assertThat(inspection.at("files/0/columns/5/feeds/0")).isEqualTo("y");
        assertThat(inspection.number("files/0/columns/5/greatest")).isEqualTo(6);

        Answer groups = Answer.to("batch", model, data, "--long", "what=mean", "--group", "run", "--json");
        assertThat(groups.number("fits/A/points")).isEqualTo(2);
        assertThat(Answer.to("batch", model, data, "--long", "what=mean", "--json")
                        .number("fits/long/points"))
                .isEqualTo(4);
    }

    @Test
    void aRawLogServesFitInspectAndEachGroupOfABatch() throws IOException {
        Path raw = Files.writeString(
                folder.resolve("raw.csv"), "run,a,b\nA,0,0\nA,1,3\nA,2,6\nA,3,9\nB,0,0\nB,oops,1\nC,0,0\nC,1,1\n");
        Object[] options = {model, raw, "--derive", "y=(a + b)/2", "--sample-period", 0.5, "--group", "run", "--json"};
        Answer batch = Answer.to(Stream.concat(Stream.of("batch", "--resample", 1), Stream.of(options))
                .toArray());
        assertThat(batch.number("fits/A/points")).isEqualTo(2);
        assertThat(batch.number("fits/A/parameters/k/value")).isCloseTo(4, within(1e-8));
        assertThat(batch.number("fits/C/parameters/k/value")).isCloseTo(2, within(1e-8));
        assertThat(batch.out()).contains("raw.csv:7");
        assertThat(Answer.to(Stream.concat(Stream.of("inspect"), Stream.of(options))
                                .toArray())
                        .at("files/0/columns/3/feeds/0"))
                .isEqualTo("y");
        assertThat(Answer.to("fit", model, raw, "--derive", "a + b").err()).contains("NAME=FORMULA");
    }

    @Test
    void aBatchNamesWhatItPassesOverInAFolder() throws IOException {
        for (String name : new String[] {"old.xls", "run.log", ".hidden"}) {
            Files.writeString(folder.resolve(name), LONG);
        }
        Files.createDirectory(folder.resolve("may"));
        Answer batch = Answer.to(
                "batch", model, folder, "--long", "what=mean", "--output", folder.resolve("out.csv"), "--json");
        assertThat(batch.at("warnings/0/code")).isEqualTo("passed-over");
        assertThat((String) batch.at("warnings/0/message"))
                .contains("old.xls", "run.log", "may")
                .doesNotContain(".hidden", "line.model", "out.csv");
    }

    @Test
    void theReadingOptionsReachTheReader() throws IOException {
        Path clock = Files.writeString(folder.resolve("clock.csv"), "id,time,y\n1,0:30,60\n#2,1:00,120\n");
        Answer fit = Answer.to("fit", model, clock, "--clock", "ms", "--comment", "none", "--json");
        assertThat(fit.number("parameters/k/value")).isCloseTo(2, within(1e-8));
        assertThat(fit.number("points")).isEqualTo(2);
        Path days = Files.writeString(folder.resolve("days.csv"), "date,y\n28 Feb,0\n1 Mar,1\n");
        assertThat(Answer.to("inspect", days, "--year", "2024", "--json").number("files/0/time/to"))
                .isEqualTo(172_800);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1d", "1D", "2f", "0x1p-3", "NaN", "1 h"})
    void aNumberHasNoSuffix(String value) {
        for (String[] command : new String[][] {
            {"fit", "--step"}, {"fit", "--time-limit"}, {"fit", "--holdout"}, {"simulate", "--until"}, {"fit", "--to"}
        }) {
            Answer answer = Answer.to(command[0], model, data, "--long", "what=mean", command[1], value);
            assertThat(answer.status()).isEqualTo(2);
            assertThat(answer.err()).contains(command[1], '"' + value + '"');
        }
        assertThat(Answer.to("thermal", "compare", data, "--holdout", value).err())
                .contains("is no number");
    }
}
