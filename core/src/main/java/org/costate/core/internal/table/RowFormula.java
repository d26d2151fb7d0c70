package org.costate.core.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.internal.service.FormulaReader;

/**
 * A formula in the cells of one row.
 *
 * @param references its columns as typed: a name, a header in double quotes, or {@code $3}
 * @param function takes one value for each reference
 */
record RowFormula(List<String> references, ToDoubleFunction<double[]> function) {
    /** A number comes first, so that the e of 1e3 is no name. A name before a bracket is a function's. */
    private static final Pattern WORD = Pattern.compile("(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?"
            + "|(\"[^\"]+\"|\\$\\d+|[\\p{L}_][\\p{L}\\p{M}\\d_₀-₉]*+(?:\\[\\d+])?+)(\\s*\\()?");

    private static final Set<String> BUILT_IN = Set.of("and", "or", "not", "pi");
    private static final Pattern STAND_IN = Pattern.compile("column_(\\d{1,9})_");

    /** Gives each reference a plain name, since a header may be any text, and has the language read the rest. */
    static RowFormula parse(String place, String formula) {
        // In a model these would begin an option or a comment, and the rest would be dropped in silence.
        if (formula.isEmpty() || formula.replaceAll("\"[^\"]+\"", "").matches("(?s).*[:#].*")) {
            throw new InputException(
                    place + ": give a formula, and put any header with a colon or a # in double quotes.");
        }
        List<String> references = new ArrayList<>();
        String plain = WORD.matcher(formula).replaceAll(word -> standIn(word, references));
        try {
            List<String> names = IntStream.range(0, references.size())
                    .mapToObj(RowFormula::name)
                    .toList();
            return new RowFormula(
                    List.copyOf(references), FormulaReader.SERVICE.get().read(plain, names));
        } catch (InputException mistake) {
            String message = STAND_IN.matcher(String.valueOf(mistake.getMessage()))
                    .replaceAll(name -> {
                        int index = Integer.parseInt(name.group(1));
                        return Matcher.quoteReplacement(
                                index < references.size() ? references.get(index) : name.group());
                    });
            throw new InputException(place + ": " + message, mistake);
        }
    }

    private static String standIn(MatchResult word, List<String> references) {
        String reference = word.group(1);
        if (reference == null || word.group(2) != null || BUILT_IN.contains(reference)) {
            return Matcher.quoteReplacement(word.group());
        }
        if (!references.contains(reference)) {
            references.add(reference);
        }
        return " " + name(references.indexOf(reference)) + " ";
    }

    private static String name(int index) {
        return "column_" + index + "_";
    }
}
