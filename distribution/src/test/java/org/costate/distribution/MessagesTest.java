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

/** A Java program has no command options, so the library's messages name a {@code Setting} instead. */
class MessagesTest {
    /** Comments and characters are matched too, so that a quote inside one opens no string. */
    private static final Pattern TOKEN =
            Pattern.compile("(?s)//[^\\n]*+|/\\*.*?\\*/|'\\\\?.'|\"\"\".*?\"\"\"|\"(?:[^\"\\\\]++|\\\\.)*+\"");

    private static final Pattern OPTION = Pattern.compile("(?<![-\\w!])--[a-z]");

    @Test
    void noStringOfTheLibraryNamesAnOption() throws IOException {
        List<String> found = new ArrayList<>();
        for (Path source : MainSources.outside("cli", "bench")) {
            stringsWithOptions(Files.readString(source)).forEach(text -> found.add(source.getFileName() + ": " + text));
        }
        assertThat(found).isEmpty();
    }

    @Test
    void optionsAreFoundInStringsAlone() {
        assertThat(stringsWithOptions("f('\"', \"a\\\"\", --depth, \"give --zone\"); // \"--to\""))
                .containsExactly("\"give --zone\"");
    }

    private static List<String> stringsWithOptions(String source) {
        return TOKEN.matcher(source)
                .results()
                .map(MatchResult::group)
                .filter(token -> token.startsWith("\"") && OPTION.matcher(token).find())
                .toList();
    }
}
