package org.costate.core.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.costate.core.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFilesTest {
    private static final String TEXT = "T’ = k·(20 – T) # °C\n";

    @TempDir
    Path folder;

    private String read(byte[] bytes) throws IOException {
        return TextFiles.read(Files.write(folder.resolve("house.model"), bytes));
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8,false",
        "UTF-8,true",
        "UTF-16LE,true",
        "UTF-16BE,true",
        "UTF-16LE,false",
        "UTF-16BE,false",
        "UTF-32LE,true",
        "UTF-32BE,true",
        "windows-1252,false"
    })
    void decodesAcrossBufferEnds(String encoding, boolean marked) throws IOException {
        String text = TEXT.repeat(5000);
        assertThat(read(((marked ? "\uFEFF" : "") + text).getBytes(encoding))).isEqualTo(text);
    }

    @Test
    void readsALegacyCharacterFarIntoTheFileOrAtItsEnd() throws IOException {
        String text = "a".repeat(16_383) + "é" + "b".repeat(40_000) + "é";
        assertThat(read(text.getBytes("windows-1252"))).isEqualTo(text);
    }

    @Test
    void keepsSurrogatePairsWhole() throws IOException {
        String text = "a" + "\uD835\uDEFC".repeat(20_000);
        assertThat(read(text.getBytes(StandardCharsets.UTF_16))).isEqualTo(text);
        assertThat(read(text.getBytes(StandardCharsets.UTF_8))).isEqualTo(text);
    }

    @Test
    void unifiesLineEndings() throws IOException {
        assertThat(read("a\r\nb\rc\n".getBytes(StandardCharsets.UTF_8))).isEqualTo("a\nb\nc\n");
        assertThat(read(new byte[0])).isEmpty();
    }

    @Test
    void saysWhyAFileCannotBeRead() throws IOException {
        assertThatThrownBy(() -> read(new byte[] {'P', 'K', 3, 4, 0, 0, 8, 8, 1, 2}))
                .hasMessageContaining("not a text file");
        assertThatThrownBy(() -> TextFiles.read(folder)).hasMessageContaining("is a folder");
        assertThatThrownBy(() -> TextFiles.read(folder.resolve("huose.model")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("Did you mean house.model?");
        byte[] large = new byte[TextFiles.LARGEST + 1];
        Arrays.fill(large, (byte) 'a');
        assertThatThrownBy(() -> read(large)).hasMessageContaining("limit");
    }

    @Test
    void suggestsOnlyNearNames() {
        assertThat(Spelling.nearest("pp2", List.of("p1", "p2", "p3"))).contains("p2");
        assertThat(Spelling.nearest("t_out", List.of("t_oat", "T_out"))).contains("T_out");
        assertThat(Spelling.nearest("aplha", List.of("beta", "alpha"))).contains("alpha");
        assertThat(Spelling.nearest("x", List.of("y", "gamma"))).isEmpty();
    }

    @Test
    void excerptsHoldNoControlCharacters() {
        assertThat(Excerpts.quote("a\u001B[2Jb")).isEqualTo("\"a<U+001B>[2Jb\"");
        assertThat(Excerpts.quote("x".repeat(1000))).hasSizeLessThan(70);
    }
}
