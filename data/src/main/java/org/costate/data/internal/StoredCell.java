package org.costate.data.internal;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A cell as a sheet stores it.
 *
 * @param column its index from 0
 * @param type how to read the value: {@code s} for the index of a shared string, {@code d} for an ISO date, and so on
 * @param value null if none was saved
 * @param formula null if there is none; empty where the cell shares another's
 */
record StoredCell(
        int column,
        String type,
        int style,
        @Nullable String value,
        @Nullable String formula) {
    /** Reads the element {@code c}. A cell that gives no address follows the previous one. */
    static StoredCell read(XmlPart xml, int previousColumn) throws IOException {
        String address = xml.attribute("r");
        String type = xml.attribute("t");
        String style = xml.attribute("s");
        String value = null;
        String formula = null;
        for (int own = xml.depth(); xml.nextWithin(own); ) {
            switch (xml.name()) {
                case "v" -> value = xml.text();
                case "is" -> value = xml.richText();
                case "f" -> formula = xml.text();
                default -> xml.text();
            }
        }
        int column = address.isEmpty() ? previousColumn + 1 : columnOf(address);
        return new StoredCell(column, type, style.isEmpty() ? 0 : Integer.parseInt(style), value, formula);
    }

    /** Returns the column, from 0, of an address such as AB12. */
    static int columnOf(String address) throws IOException {
        int column = 0;
        int letters = 0;
        for (; letters < address.length() && address.charAt(letters) >= 'A'; letters++) {
            column = 26 * column + Character.toUpperCase(address.charAt(letters)) - 'A' + 1;
        }
        if (letters == 0 || letters > 3) {
            throw new IOException("a cell has no valid address");
        }
        return column - 1;
    }

    /** Tells whether the value is one that programs write in place of a result that they cannot compute. */
    boolean holdsPlaceholder() {
        return value == null || value.isEmpty() || (!type.equals("s") && (value.equals("0") || value.equals("0.0")));
    }
}
