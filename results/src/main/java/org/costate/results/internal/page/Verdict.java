package org.costate.results.internal.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.costate.core.Warning;

/**
 * What a reader who looks no further must know.
 *
 * @param sentences run together, but for a line break, which begins a paragraph
 * @param figures the few numbers to take away
 */
record Verdict(Tone tone, String headline, List<String> sentences, List<Warning> warnings, List<Figure> figures) {
    private static final int MOST_FIGURES = 6;
    private static final int MOST_WARNINGS = 30;

    /** How far the result can be used. */
    enum Tone {
        GOOD,
        CAUTION,
        BAD;

        static Tone of(List<Warning> warnings) {
            return warnings.isEmpty() ? GOOD : CAUTION;
        }
    }

    /** A named number, with a line beneath it. */
    record Figure(String name, String value, String detail) {}

    Html html() {
        List<Html> cautions = new ArrayList<>(warnings.stream()
                .limit(MOST_WARNINGS)
                .map(warning -> Html.element(
                        "li", Html.element("b", title(warning.code())), Html.text(" " + Prose.stop(warning.message()))))
                .toList());
        if (warnings.size() > MOST_WARNINGS) {
            cautions.add(Html.element("li", "The command printed " + (warnings.size() - MOST_WARNINGS) + " more."));
        }
        Html words = Html.element(
                "div.verdict." + tone.name().toLowerCase(Locale.ROOT),
                Html.element("h1", headline),
                Html.join(String.join(" ", sentences)
                        .lines()
                        .map(line -> Html.element("p", line.strip()))
                        .toList()),
                cautions.isEmpty() ? Html.NOTHING : Html.element("ul", cautions));
        List<Html> cards = figures.stream()
                .limit(MOST_FIGURES)
                .map(figure -> Html.element(
                        "div",
                        Html.element("dt", figure.name()),
                        Html.element("dd.value", figure.value()),
                        Html.element("dd", figure.detail())))
                .toList();
        return Html.join(List.of(words, cards.isEmpty() ? Html.NOTHING : Html.element("dl.figures", cards)));
    }

    private static String title(String code) {
        return code.isEmpty()
                ? ""
                : Character.toUpperCase(code.charAt(0)) + code.substring(1).replace('-', ' ') + ":";
    }
}
