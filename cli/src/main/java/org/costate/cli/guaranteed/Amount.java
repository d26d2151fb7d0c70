package org.costate.cli.guaranteed;

import java.math.BigDecimal;
import org.costate.core.InputException;

/** An option's number, which a percent sign may follow. */
public record Amount(double number, boolean percent) {
    /** Reads an option's text, and on a mistake says what is wanted. */
    public static Amount parse(String option, String typed, String wanted) {
        String text = typed.strip();
        boolean percent = text.endsWith("%");
        try {
            return new Amount(
                    new BigDecimal(text.substring(0, text.length() - (percent ? 1 : 0))
                                    .strip())
                            .doubleValue(),
                    percent);
        } catch (NumberFormatException malformed) {
            throw new InputException(option + " is `" + typed + "`; give " + wanted, malformed);
        }
    }
}
