package org.costate.language.internal.syntax;

import java.text.Normalizer;

/** Reads the characters that papers and word processors put in place of the language's own. */
final class Typography {
    private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
    private static final String PLAIN_SUPERSCRIPTS = "0123456789-+";

    private Typography() {}

    /** Returns the character that one stands for. Blanks of every width, and invisible marks, become a space. */
    static char plain(char character) {
        return switch (character) {
            case '’', '‘', '′', '´', 'ʹ', 'ʼ' -> '\'';
            case '−', '–', '—', '‐', '‑', '‒' -> '-';
            case '·', '×', '⋅', '∙', '∗', '•' -> '*';
            case '÷', '∕', '⁄' -> '/';
            case 'ˆ' -> '^';
            default -> plainWidth(character);
        };
    }

    private static char plainWidth(char character) {
        if (Character.isSpaceChar(character) || Character.getType(character) == Character.FORMAT) {
            return ' ';
        }
        return character >= '！' && character <= '～' ? (char) (character - '！' + '!') : character;
    }

    /** Returns the plain form of a raised digit or sign, or 0 for any other character. */
    static char lowered(char character) {
        int position = SUPERSCRIPTS.indexOf(character);
        return position < 0 ? 0 : PLAIN_SUPERSCRIPTS.charAt(position);
    }

    /** Returns a name with accents composed, and with ligatures and mathematical italics as plain letters. */
    static String name(String typed) {
        if (typed.chars().allMatch(character -> character < 0x80)) {
            return typed;
        }
        StringBuilder name = new StringBuilder();
        typed.codePoints().forEach(point -> {
            boolean styled = (point >= 'ﬀ' && point <= 'ﬆ') || point == 'ℎ' || (point >= 0x1D400 && point <= 0x1D7FF);
            String letter = Character.toString(point);
            name.append(styled ? Normalizer.normalize(letter, Normalizer.Form.NFKC) : letter);
        });
        return Normalizer.normalize(name, Normalizer.Form.NFC);
    }
}
