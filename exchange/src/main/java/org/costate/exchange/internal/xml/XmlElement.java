package org.costate.exchange.internal.xml;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.costate.core.InputException;
import org.costate.core.internal.text.Excerpts;
import org.costate.exchange.internal.math.Origin;

/**
 * An element of an XML file.
 *
 * @param attributes by name; that of one in a namespace is the namespace, a blank and its local name
 * @param texts the text before each child, and that after the last
 */
public record XmlElement(
        String file,
        int line,
        String namespace,
        String name,
        Map<String, String> attributes,
        List<XmlElement> children,
        List<String> texts) {

    public Optional<String> attribute(String key) {
        return Optional.ofNullable(attributes.get(key)).map(String::strip);
    }

    public String required(String key) {
        return attribute(key).orElseThrow(() -> error("the attribute `" + key + "` is missing; add it"));
    }

    public boolean flag(String key, boolean otherwise) {
        return attribute(key)
                .map(value -> switch (value) {
                    case "true", "1" -> true;
                    case "false", "0" -> false;
                    default -> throw error("`" + key + "` is " + Excerpts.quote(value) + "; write true or false");
                })
                .orElse(otherwise);
    }

    public List<XmlElement> children(String wanted) {
        return children.stream().filter(child -> child.name.equals(wanted)).toList();
    }

    /** Returns the child of this name, of which there may be only one. */
    public Optional<XmlElement> child(String wanted) {
        List<XmlElement> found = children(wanted);
        if (found.size() > 1) {
            throw found.get(1).error("this is the second in its " + Excerpts.shorten(name) + "; keep one");
        }
        return found.stream().findFirst();
    }

    public String text() {
        return texts.get(0).strip();
    }

    /** Returns the file and line, with this element's name and what it is about. */
    public Origin origin() {
        String subject = Stream.of("variable", "symbol", "id", "species")
                .flatMap(key -> attribute(key).stream())
                .findFirst()
                .map(id -> " " + Excerpts.shorten(id))
                .orElse("");
        return new Origin(file + ":" + line + ", " + Excerpts.shorten(name) + subject);
    }

    public InputException error(String message) {
        return origin().error(message);
    }
}
