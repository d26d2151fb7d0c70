package org.costate.cli.common;

import java.util.List;
import java.util.stream.Collectors;
import org.costate.core.InputException;

/** Reads an option that names one of a few things. */
public final class Choices {
    private Choices() {}

    /** Returns the choice whose {@code toString} is this word. */
    public static <T> T parse(String option, String word, List<T> choices) {
        for (T choice : choices) {
            if (String.valueOf(choice).equalsIgnoreCase(word)) {
                return choice;
            }
        }
        throw new InputException(option + " is `" + word + "`; give one of "
                + choices.stream().map(String::valueOf).collect(Collectors.joining(", ")));
    }
}
