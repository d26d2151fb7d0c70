package org.costate.language.internal.elaboration;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.costate.core.internal.text.Spelling;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Mistakes;
import org.costate.language.internal.syntax.Token;

/** The columns that {@code first(column)} names. Their values follow the slots in the parameter port. */
final class FirstValues {
    private final Map<String, Integer> positions = new LinkedHashMap<>();
    private final List<Token> mentions = new ArrayList<>();
    private int slotCount;

    void placeAfter(int slots) {
        slotCount = slots;
    }

    int indexOf(String column, Token at) {
        return slotCount
                + positions.computeIfAbsent(column, ignored -> {
                    mentions.add(at);
                    return mentions.size() - 1;
                });
    }

    List<String> columns() {
        return List.copyOf(positions.keySet());
    }

    /** Adds a mistake for each column that is neither observed nor an input. */
    void check(Set<String> known, Predicate<String> doubtful, Mistakes mistakes) {
        positions.forEach((column, position) -> {
            Token at = mentions.get(position);
            if (!known.contains(column) && !doubtful.test(at.text())) {
                mistakes.add(new Mistake(
                        at,
                        "first(...) takes an observed column or an input, and `" + column + "` is neither; "
                                + Spelling.nearest(column, known)
                                        .map(nearest -> "did you mean `" + nearest + "`?")
                                        .orElse("observe it, or declare it as an input")));
            }
        });
    }
}
