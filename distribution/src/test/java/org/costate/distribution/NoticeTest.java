package org.costate.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class NoticeTest {
    private static final int JARS_FROM = 24;
    private static final int JARS_TO = 80;

    @Test
    void theNoticeListsExactlyTheLibrariesThatAreShipped() throws IOException {
        List<String> shipped = Files.readAllLines(Path.of("target/libraries.txt")).stream()
                .filter(line -> line.contains(":jar:"))
                .map(line -> line.split(":")[1])
                .toList();
        List<String> listed = Files.readAllLines(Path.of("../NOTICE")).stream()
                .filter(line -> line.startsWith("  "))
                .map(line -> line.substring(JARS_FROM, Math.min(JARS_TO, line.length())))
                .flatMap(jars -> Arrays.stream(jars.strip().split(" ")))
                .toList();

        assertThat(listed).isNotEmpty().containsExactlyInAnyOrderElementsOf(shipped);
    }
}
