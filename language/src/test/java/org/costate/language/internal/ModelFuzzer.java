package org.costate.language.internal;

import java.nio.charset.StandardCharsets;
import org.costate.core.InputException;

/** The target for Jazzer: any text is either a model or refused briefly. See the contributors' page. */
public final class ModelFuzzer {
    private static final int LONGEST_MESSAGE = 40_000;

    private ModelFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
        try {
            Language.compile(new String(bytes, StandardCharsets.UTF_8));
        } catch (InputException refusal) {
            if (!refusal.getMessage().startsWith("model")
                    || refusal.getMessage().length() > LONGEST_MESSAGE) {
                throw new AssertionError("The message names no place, or is too long", refusal);
            }
        }
    }
}
