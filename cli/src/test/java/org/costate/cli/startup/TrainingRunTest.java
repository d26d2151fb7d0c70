package org.costate.cli.startup;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrainingRunTest {
    /** The launcher shows nothing of a rehearsal, so a command that failed early would only make starts slower. */
    @Test
    void everyCommandRunsToItsEnd(@TempDir Path folder) throws IOException {
        assertThat(TrainingRun.run(folder))
                .isNotEmpty()
                .allSatisfy((line, status) -> assertThat(status).as("%s", line).isZero());
    }
}
