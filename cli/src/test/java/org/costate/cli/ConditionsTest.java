package org.costate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConditionsTest {
    @Test
    void aValueSetForAnExperimentWinsOverItsColumnAndNeedsThatExperiment(@TempDir Path folder) throws IOException {
        String model = Files.writeString(
                        folder.resolve("a.model"), "parameter k = 1\nconstant w: per experiment\nobserve y = k*w")
                .toString();
        String data = Files.writeString(folder.resolve("a.csv"), "run,y,w\nA,6,2\nA,6,2\nB,12,9\nB,12,9\n")
                .toString();
        assertThat(Answer.to("fit", model, data, "--group", "run", "--set", "w@B=4", "--json")
                        .number("parameters/k/value"))
                .isCloseTo(3, within(1e-6));
        assertThat(Answer.to("fit", model, data, "--group", "run", "--set", "w@Z=4")
                        .err())
                .contains("no experiment `Z`", "A, B");
    }
}
