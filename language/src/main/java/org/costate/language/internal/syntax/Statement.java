package org.costate.language.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.costate.language.internal.syntax.Expression.Loop;
import org.costate.language.internal.syntax.Expression.Range;
import org.costate.language.internal.syntax.Expression.Reference;
import org.jspecify.annotations.Nullable;

/**
 * One statement about one name or array. A line that lists several names gives one of these for each.
 *
 * @param target what is declared or observed; for an equation, the state of its first derivative
 * @param left the left side of an equation, or what stands in round brackets in {@code x(0)} and {@code a(t)}
 * @param formula what follows the equals sign
 * @param loops those of {@code for}, then one for each range in the target's indices
 */
public record Statement(
        Kind kind,
        Reference target,
        @Nullable Expression left,
        @Nullable Expression formula,
        @Nullable Range range,
        List<Loop> loops,
        List<Option> options) {
    /** The kinds of statement, each with the options that it takes. */
    public enum Kind {
        PARAMETER("a parameter", "log, per experiment"),
        FUNCTION("an unknown function", "knots, penalty, log, per experiment"),
        CONSTANT("a constant", ""),
        INPUT("an input", "linear, hold, pchip"),
        DEFINITION("a definition", ""),
        EQUATION("a state equation", "noise"),
        INITIAL_VALUE("an initial value", "sd, log, per experiment"),
        OBSERVATION("an observation", "sd, relative, log, within"),
        REPORT("a report", ""),
        /** The unit is the target's name. */
        TIME_UNIT("the time unit", "");

        private final String description;
        private final String options;

        Kind(String description, String options) {
            this.description = description;
            this.options = options;
        }

        public String description() {
            return description;
        }

        List<String> options() {
            return options.isEmpty() ? List.of() : List.of(options.split(", "));
        }
    }

    /**
     * What stands after the colon.
     *
     * @param name such as {@code log}, {@code per experiment} or {@code penalty h1}
     * @param arguments none for {@code auto}, two for {@code within [lo, hi]}
     */
    public record Option(Token at, String name, List<Expression> arguments) {}

    public Token at() {
        return target.at();
    }

    public Optional<Option> option(String name) {
        for (Option option : options) {
            if (option.name().equals(name)) {
                return Optional.of(option);
            }
        }
        return Optional.empty();
    }

    public boolean has(String option) {
        return option(option).isPresent();
    }

    Statement with(List<Loop> outerLoops, List<Option> newOptions) {
        List<Loop> all = new ArrayList<>(outerLoops);
        all.addAll(loops);
        return new Statement(kind, target, left, formula, range, all, newOptions);
    }
}
