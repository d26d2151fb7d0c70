package org.costate.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class NoticeTest {
    private static final int JARS_FROM = 24;
    private static final int JARS_TO = 80;
    private static final Path TEXTS = Path.of("src/licenses");
    private static final Pattern LICENCE = Pattern.compile("MIT|BSD-\\d-Clause|[A-Za-z]+-\\d\\.\\d");

    /** A row of the NOTICE's table. Where it leaves a cell empty, that of the row above holds. */
    private record Row(String library, List<String> jars, String licences) {}

    @Test
    void theNoticeListsExactlyTheLibrariesThatAreShipped() throws IOException {
        List<String> shipped = Files.readAllLines(Path.of("target/libraries.txt")).stream()
                .filter(line -> line.contains(":jar:"))
                .map(line -> line.split(":")[1])
                .toList();
        assertThat(rows().stream().flatMap(row -> row.jars().stream()))
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(shipped);
    }

    @Test
    void theArchiveHasTheTextOfEachJarsLicence() throws IOException {
        for (Row row : rows()) {
            assertThat(LICENCE.matcher(row.licences()).results().map(MatchResult::group))
                    .as("the licences of %s", row.jars())
                    .isNotEmpty()
                    .allSatisfy(licence -> assertHasText(row.library(), licence));
        }
    }

    /** The MIT and BSD licences ask for their library's own copyright notice, so each library has a file. */
    private static void assertHasText(String library, String licence) {
        Path own = TEXTS.resolve(library.replace(' ', '-') + ".txt");
        if (licence.equals("MIT")) {
            assertThat(own).content().contains("Copyright (c)", "Permission is hereby granted");
        } else if (licence.startsWith("BSD")) {
            assertThat(own).content().contains("Copyright (c)", "Redistribution and use in source and binary forms");
        } else if (licence.equals("Apache-2.0")) {
            assertThat(Path.of("../LICENSE")).content().contains("Apache License", "Version 2.0");
        } else {
            assertThat(TEXTS.resolve(licence.replace(".0", "") + ".txt")).isNotEmptyFile();
        }
    }

    private static List<Row> rows() throws IOException {
        List<Row> rows = new ArrayList<>();
        String library = "";
        String licences = "";
        for (String line : Files.readAllLines(Path.of("../NOTICE"))) {
            if (line.startsWith("  ")) {
                library = cell(line, 0, JARS_FROM, library);
                licences = cell(line, JARS_TO, line.length(), line.charAt(2) == ' ' ? licences : "");
                rows.add(new Row(
                        library, List.of(cell(line, JARS_FROM, JARS_TO, "").split(" ")), licences));
            }
        }
        return rows;
    }

    private static String cell(String line, int from, int to, String ifEmpty) {
        String text = line.substring(Math.min(from, line.length()), Math.min(to, line.length()))
                .strip();
        return text.isEmpty() ? ifEmpty : text;
    }
}
