package org.costate.tape.internal.derivative;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import org.costate.tape.internal.graph.Operation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RuleCacheTest {
    private static final List<FactoredRule> COSINE =
            List.of(FactoredRule.of(Term.of(Operation.COS, Term.leaf(Term.OPERAND, 0)), 0));

    private int derivations;

    private List<FactoredRule> ask(Path folder) {
        return new RuleCache(folder, () -> {
                    derivations++;
                    return SymjaThread.rules();
                })
                .derivativesOf(Operation.SIN);
    }

    @Test
    void aSecondRunNeedsNoAlgebra(@TempDir Path folder) {
        assertThat(ask(folder)).isEqualTo(COSINE);
        assertThat(ask(folder)).isEqualTo(COSINE);
        assertThat(derivations).isEqualTo(1);
    }

    @Test
    void aDamagedFileIsDerivedAgain(@TempDir Path folder) throws IOException {
        ask(folder);
        Path file = folder.resolve("rules");
        String intact = Files.readString(file);
        for (String damaged :
                List.of("", intact.replace("COS", "SIN"), intact.substring(0, intact.length() - 4), "\0\0\0")) {
            Files.writeString(file, damaged);
            assertThat(ask(folder)).isEqualTo(COSINE);
        }
        assertThat(derivations).isEqualTo(5);
    }

    @Test
    void anUnwritableFolderOnlyCostsTime(@TempDir Path folder) throws IOException {
        assertThat(ask(Files.createFile(folder.resolve("file")).resolve("below")))
                .isEqualTo(COSINE);
    }

    @Test
    void anInterruptNeitherBreaksSymjaNorIsLost(@TempDir Path folder) {
        Properties before = (Properties) System.getProperties().clone();
        Thread.currentThread().interrupt();
        List<FactoredRule> rule;
        try {
            rule = ask(folder);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(rule).isEqualTo(COSINE);
        assertThat(System.getProperties().keySet())
                .filteredOn(key -> key.toString().contains("4j"))
                .allMatch(before::containsKey);
    }
}
