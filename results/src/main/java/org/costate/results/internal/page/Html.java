package org.costate.results.internal.page;

import java.util.List;
import java.util.stream.Collectors;

/** A piece of markup. Text gets into one only through {@link #text}, so a user's names cannot become tags. */
final class Html {
    static final Html NOTHING = new Html("");

    private final String markup;

    private Html(String markup) {
        this.markup = markup;
    }

    static Html text(String text) {
        StringBuilder escaped = new StringBuilder();
        text.replace("\r\n", "\n").codePoints().forEach(letter -> {
            switch (letter) {
                case '&' -> escaped.append("&amp;");
                case '<' -> escaped.append("&lt;");
                case '>' -> escaped.append("&gt;");
                case '"' -> escaped.append("&quot;");
                case '\n', '\t', '\r' -> escaped.appendCodePoint(letter);
                default -> escaped.appendCodePoint(isPrintable(letter) ? letter : 0xfffd);
            }
        });
        return new Html(escaped.toString());
    }

    private static boolean isPrintable(int letter) {
        return !Character.isISOControl(letter) && Character.getType(letter) != Character.SURROGATE;
    }

    /** Returns an element. The selector is its name, with a dot before each of its classes: {@code td.number}. */
    static Html element(String selector, Html... children) {
        return element(selector, List.of(children));
    }

    static Html element(String selector, List<Html> children) {
        int dot = selector.indexOf('.');
        String name = dot < 0 ? selector : selector.substring(0, dot);
        String classes =
                dot < 0 ? "" : " class=\"" + selector.substring(dot + 1).replace('.', ' ') + '"';
        return new Html("<" + name + classes + ">" + join(children) + "</" + name + ">");
    }

    static Html element(String selector, String text) {
        return element(selector, text(text));
    }

    static Html join(List<Html> pieces) {
        return new Html(pieces.stream().map(Html::toString).collect(Collectors.joining()));
    }

    /** Returns this element with one more attribute. */
    Html with(String attribute, Object value) {
        int end = markup.indexOf('>');
        return new Html(markup.substring(0, end) + " " + attribute + "=\"" + text(value.toString()) + '"'
                + markup.substring(end));
    }

    @Override
    public String toString() {
        return markup;
    }
}
