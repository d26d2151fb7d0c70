package org.costate.language.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A short, repeatable run of the fuzzer's target, on its seeds with a few words changed. */
class MutatedSeedsTest {
    @ParameterizedTest
    @ValueSource(strings = {"events", "doses", "formulas"})
    void anyTextIsAModelOrIsRefusedWithItsPlace(String name) throws IOException {
        String seed;
        try (InputStream file = getClass().getResourceAsStream("/seeds/" + name + ".model")) {
            seed = new String(file.readAllBytes(), StandardCharsets.UTF_8);
        }
        assertThat(Language.compile(seed).warnings()).isEmpty();
        List<String> words = List.of(seed.split("(?<=\\W)|(?=\\W)"));
        Random random = new Random(1);
        for (int trial = 0; trial < Integer.getInteger("costate.mutations", 300); trial++) {
            List<String> changed = new ArrayList<>(words);
            for (int changes = 1 + random.nextInt(2); changes > 0; changes--) {
                changed.set(
                        random.nextInt(words.size()),
                        random.nextInt(4) == 0 ? "" : words.get(random.nextInt(words.size())));
            }
            String text = String.join("", changed);
            assertThatCode(() -> ModelFuzzer.fuzzerTestOneInput(text.getBytes(StandardCharsets.UTF_8)))
                    .as("%s", text)
                    .doesNotThrowAnyException();
        }
    }
}
