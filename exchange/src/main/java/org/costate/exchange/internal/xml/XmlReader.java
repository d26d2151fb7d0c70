package org.costate.exchange.internal.xml;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.costate.core.InputException;

/** Reads XML from strangers: it follows no reference out of the text, expands no entity of a DTD, and limits the depth. */
public final class XmlReader {
    private static final int DEEPEST = 500;

    private final String file;
    private final XMLStreamReader stream;
    private final Set<String> skipped;

    private XmlReader(String file, XMLStreamReader stream, Set<String> skipped) {
        this.file = file;
        this.stream = stream;
        this.skipped = skipped;
    }

    /**
     * Returns the root of a text.
     *
     * @param skipped the names of elements that are left out, with all that is in them
     */
    public static XmlElement read(String file, String text, Set<String> skipped) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        // Newer JDKs have a lower limit of their own, with a message that gives no remedy.
        factory.setProperty("http://www.oracle.com/xml/jaxp/properties/maxElementDepth", 0);
        try {
            return new XmlReader(file, factory.createXMLStreamReader(new StringReader(text)), skipped).document();
        } catch (XMLStreamException malformed) {
            String reason = String.valueOf(malformed.getMessage()).replaceFirst("(?s).*?Message: ", "");
            int line = malformed.getLocation() == null
                    ? 1
                    : Math.max(1, malformed.getLocation().getLineNumber());
            throw new InputException(
                    file + ":" + line + ": this is not well-formed XML; mend it, or save the file again. "
                            + reason.substring(0, Math.min(reason.length(), 200))
                                    .replaceAll("\\p{Cc}", " "),
                    malformed);
        }
    }

    private XmlElement document() throws XMLStreamException {
        while (stream.next() != XMLStreamConstants.START_ELEMENT) {
            if (stream.getEventType() == XMLStreamConstants.DTD) {
                throw error("the file has a DOCTYPE, which is never read; remove it");
            }
        }
        XmlElement root = element(1);
        while (stream.hasNext()) {
            stream.next();
        }
        return root;
    }

    private XmlElement element(int depth) throws XMLStreamException {
        if (depth > DEEPEST) {
            throw error("more than " + DEEPEST + " elements stand inside one another; split the formula");
        }
        int line = stream.getLocation().getLineNumber();
        String namespace = Objects.requireNonNullElse(stream.getNamespaceURI(), "");
        String name = stream.getLocalName();
        Map<String, String> attributes = attributes();
        List<XmlElement> children = new ArrayList<>();
        List<String> texts = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        while (stream.next() != XMLStreamConstants.END_ELEMENT) {
            if (stream.isStartElement()) {
                XmlElement child = element(depth + 1);
                if (!skipped.contains(child.name())) {
                    children.add(child);
                    texts.add(text.toString().strip());
                    text.setLength(0);
                }
            } else if (stream.isCharacters()) {
                text.append(stream.getText());
            }
        }
        texts.add(text.toString().strip());
        return new XmlElement(file, line, namespace, name, attributes, List.copyOf(children), List.copyOf(texts));
    }

    private Map<String, String> attributes() {
        Map<String, String> attributes = new TreeMap<>();
        for (int i = 0; i < stream.getAttributeCount(); i++) {
            String namespace = Objects.requireNonNullElse(stream.getAttributeNamespace(i), "");
            attributes.put(
                    (namespace.isEmpty() ? "" : namespace + " ") + stream.getAttributeLocalName(i),
                    stream.getAttributeValue(i));
        }
        return attributes.isEmpty() ? Map.of() : attributes;
    }

    private InputException error(String message) {
        return new InputException(file + ":" + stream.getLocation().getLineNumber() + ": " + message);
    }
}
