package org.costate.tape.internal.derivative;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.costate.tape.internal.graph.Operation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RuleCacheTest {
    private static final Term SHAPE = Term.of(Operation.SIN, Term.placeholder(0));
    private static final List<Term> COSINE = List.of(Term.of(Operation.COS, Term.placeholder(0)));

    private int derivations;

    private List<Term> ask(Path folder) {
        return new RuleCache(folder, shape -> {
                    derivations++;
                    return SymjaDerivatives.of(shape);
                })
                .derivativesOf(SHAPE);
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
        Path file;
        try (Stream<Path> files = Files.list(folder)) {
            file = files.findFirst().orElseThrow();
        }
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
}
