package org.costate.exchange.internal.math;

import java.util.function.Supplier;
import org.costate.core.InputException;

/**
 * Where something stands in a file of another format.
 *
 * @param place as messages give it, such as {@code model.xml:12, reaction R1}
 */
public record Origin(String place) {
    public InputException error(String message) {
        return new InputException(place + ": " + message);
    }

    /** Does some work on what stands here, and gives this place to its mistakes. */
    public <T> T placing(Supplier<T> work) {
        try {
            return work.get();
        } catch (UnplacedException mistake) {
            throw new InputException(place + ": " + mistake.getMessage(), mistake);
        }
    }
}
