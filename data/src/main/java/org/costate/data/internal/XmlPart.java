package org.costate.data.internal;

import java.io.Closeable;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * One XML part of a workbook, read element by element. Namespaces are ignored, and they are all that tells a Strict
 * file's elements from an ordinary one's. A DTD is refused, so no entity is ever expanded or fetched.
 */
final class XmlPart implements Closeable {
    private static final String JDK_LIMIT = "http://www.oracle.com/xml/jaxp/properties/";
    private static final int DEEPEST = 100;

    /** More than the parser reads ahead. */
    private static final int READ_AHEAD = 65_536;

    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    private final Reader source;
    private final XMLStreamReader xml;
    private final int longest;
    private int depth;
    private long sinceEvent;

    /** Takes the most characters that one text, tag or comment may have. */
    XmlPart(InputStream bytes, int longest) throws IOException {
        this.longest = longest;
        source = new FilterReader(decoded(bytes)) {
            @Override
            public int read(char[] target, int offset, int length) throws IOException {
                int count = super.read(target, offset, length);
                sinceEvent += count;
                if (sinceEvent > longest + READ_AHEAD) {
                    throw new IOException("a tag is too long");
                }
                return count;
            }
        };
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        // With no DTD these would count only the likes of &amp;, of which a large sheet may have any number.
        factory.setProperty(JDK_LIMIT + "totalEntitySizeLimit", "0");
        factory.setProperty(JDK_LIMIT + "maxGeneralEntitySizeLimit", "0");
        try {
            xml = factory.createXMLStreamReader(source);
        } catch (XMLStreamException malformed) {
            throw new IOException(malformed);
        }
    }

    /** Given bytes, the JDK's parser would print to standard error where they are malformed. */
    private static Reader decoded(InputStream source) throws IOException {
        byte[] utf8Mark = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};
        PushbackInputStream bytes = new PushbackInputStream(source, utf8Mark.length);
        byte[] start = bytes.readNBytes(utf8Mark.length);
        if (!Arrays.equals(start, utf8Mark)) {
            bytes.unread(start);
        }
        boolean wide = start.length > 0 && (start[0] == (byte) 0xFF || start[0] == (byte) 0xFE);
        return new InputStreamReader(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
    }

    /** Moves to the next element anywhere in the part, and tells whether there is one. */
    boolean next() throws IOException {
        return nextWithin(1);
    }

    /** Moves to the next element inside the one that has this {@link #depth}, or else to that one's end. */
    boolean nextWithin(int parent) throws IOException {
        while (true) {
            int event = step();
            if (event == XMLStreamConstants.START_ELEMENT) {
                return true;
            }
            if (event == XMLStreamConstants.END_DOCUMENT
                    || (event == XMLStreamConstants.END_ELEMENT && depth < parent)) {
                return false;
            }
        }
    }

    private int step() throws IOException {
        try {
            sinceEvent = 0;
            int event = xml.hasNext() ? xml.next() : XMLStreamConstants.END_DOCUMENT;
            depth += event == XMLStreamConstants.START_ELEMENT ? 1 : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
            if (event == XMLStreamConstants.DTD || depth > DEEPEST) {
                throw new IOException("the XML has a DTD, or is nested too deeply");
            }
            return event;
        } catch (XMLStreamException malformed) {
            throw new IOException(malformed);
        }
    }

    /** Returns how deep the current element lies: 1 for the root. */
    int depth() {
        return depth;
    }

    String name() {
        return xml.getLocalName();
    }

    /** Returns an attribute of the current element, or an empty text. */
    String attribute(String name) {
        String value = xml.getAttributeValue(null, name);
        return value == null ? "" : value;
    }

    boolean isSet(String attribute) {
        return attribute(attribute).equals("1") || attribute(attribute).equalsIgnoreCase("true");
    }

    /** Returns the text of the current element, and moves to its end. */
    String text() throws IOException {
        StringBuilder text = new StringBuilder();
        for (int own = depth; depth >= own; ) {
            int event = step();
            if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                text.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
                checkLength(text);
            }
        }
        return unescaped(text.toString());
    }

    /** Returns a string that may be split into runs of different fonts, without the guides to its pronunciation. */
    String richText() throws IOException {
        StringBuilder text = new StringBuilder();
        for (int own = depth; nextWithin(own); ) {
            if (name().equals("t")) {
                checkLength(text.append(text()));
            } else if (name().equals("rPh")) {
                text();
            }
        }
        return text.toString();
    }

    private void checkLength(StringBuilder text) throws IOException {
        if (text.length() > longest) {
            throw new IOException("a text is too long");
        }
    }

    /** Workbooks write a character that XML cannot hold by its code, such as _x000D_ for a carriage return. */
    static String unescaped(String text) {
        return !text.contains("_x")
                ? text
                : ESCAPE.matcher(text)
                        .replaceAll(code ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
