package org.costate.language.internal.syntax;

import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.costate.core.InputException;
import org.costate.core.internal.model.ModelText;

/** Collects the mistakes of one model text, and shows each with its line and a caret. */
public final class Mistakes {
    private static final int MOST_SHOWN = 20;
    private static final int MARGIN = 50;

    private final ModelText text;
    /** One for each line: a mistake in an array statement would otherwise show for every element. */
    private final SortedMap<Integer, Mistake> byLine = new TreeMap<>();

    public Mistakes(ModelText text) {
        this.text = text;
    }

    public void add(Mistake mistake) {
        if (!mistake.isConsequence()) {
            byLine.putIfAbsent(mistake.line(), mistake);
        }
    }

    /** Runs a check, and keeps its mistake if it finds one. */
    public void attempt(Runnable check) {
        try {
            check.run();
        } catch (Mistake mistake) {
            add(mistake);
        }
    }

    /** Throws an {@link InputException} with all the mistakes so far, if there are any. */
    public void throwIfAny() {
        if (byLine.isEmpty()) {
            return;
        }
        StringJoiner message = new StringJoiner("\n");
        byLine.values().stream().limit(MOST_SHOWN).forEach(mistake -> message.add(describe(mistake)));
        if (byLine.size() > MOST_SHOWN) {
            message.add("and mistakes on " + (byLine.size() - MOST_SHOWN) + " more lines");
        }
        Optional<Throwable> cause = byLine.values().stream()
                .map(Mistake::getCause)
                .filter(Objects::nonNull)
                .findFirst();
        throw cause.map(first -> new InputException(message.toString(), first))
                .orElseGet(() -> new InputException(message.toString()));
    }

    private String describe(Mistake mistake) {
        String line = text.text().lines().skip(mistake.line() - 1L).findFirst().orElse("");
        int column = Math.min(mistake.column(), line.length());
        int from = Math.max(0, column - MARGIN);
        int to = Math.min(line.length(), column + MARGIN);
        String before = (from > 0 ? "..." : "") + line.substring(from, column);
        String shown = before + line.substring(column, to) + (to < line.length() ? "..." : "");
        return text.place(mistake.line()) + ": " + mistake.getMessage() + "\n    " + shown.replaceAll("\\p{Cc}", " ")
                + "\n    " + " ".repeat(before.codePointCount(0, before.length())) + "^";
    }
}
