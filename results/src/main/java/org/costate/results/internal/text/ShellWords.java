package org.costate.results.internal.text;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A command line that a POSIX shell splits into the arguments it was made from. */
public final class ShellWords {
    /** The Z shell expands a word that begins with an equals sign. */
    private static final Pattern PLAIN = Pattern.compile("(?!=)[A-Za-z0-9_@%+=:,./-]+");

    private ShellWords() {}

    public static String command(List<String> arguments) {
        return arguments.stream().map(ShellWords::quote).collect(Collectors.joining(" ", "costate ", ""));
    }

    private static String quote(String word) {
        if (PLAIN.matcher(word).matches()) {
            return word;
        }
        if (word.chars().noneMatch(ShellWords::isControl)) {
            return "'" + word.replace("'", "'\\''") + "'";
        }
        // A control character would not survive being copied from a page.
        StringBuilder quoted = new StringBuilder("$'");
        for (int i = 0; i < word.length(); i++) {
            char letter = word.charAt(i);
            if (isControl(letter)) {
                quoted.append('\\').append(Integer.toOctalString(0x200 | letter).substring(1));
            } else {
                quoted.append(letter == '\'' || letter == '\\' ? "\\" : "").append(letter);
            }
        }
        return quoted.append('\'').toString();
    }

    private static boolean isControl(int letter) {
        return letter < ' ' || letter == 0x7f;
    }
}
