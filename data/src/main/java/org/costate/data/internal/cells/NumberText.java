package org.costate.data.internal.cells;

/** Reads a decimal number to the nearest double. */
public final class NumberText {
    private static final int LONGEST = 800;
    private static final int EXACT_DIGITS = 15;
    private static final String GROUP_MARKS = " \u00A0\u202F\u2009'\u2019";
    private static final double[] POWERS = {
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };

    private NumberText() {}

    /**
     * Returns the number, which is infinite if it is too large, or NaN if the text is none.
     *
     * @param mark the decimal mark; the other of point and comma may separate thousands
     */
    public static double parse(String text, char mark) {
        if (text.isEmpty() || text.length() > LONGEST || Character.isLetter(text.charAt(0))) {
            return Double.NaN;
        }
        double plain = plain(text, mark);
        if (!Double.isNaN(plain)) {
            return plain;
        }
        String tidy = ungrouped(typewritten(text), mark == '.' ? ',' : '.');
        return tidy.equals(text) ? Double.NaN : plain(tidy, mark);
    }

    private static double plain(String text, char mark) {
        int position = signLength(text, 0);
        long mantissa = 0;
        int digits = 0;
        int significant = 0;
        int markPosition = -1;
        for (; position < text.length(); position++) {
            char character = text.charAt(position);
            if (isDigit(character)) {
                digits++;
                significant += significant > 0 || character != '0' ? 1 : 0;
                mantissa = significant <= EXACT_DIGITS ? 10 * mantissa + (character - '0') : mantissa;
            } else if (character == mark && markPosition < 0) {
                markPosition = position;
            } else {
                break;
            }
        }
        double exponent = position == text.length() ? 0 : exponent(text, position);
        if (digits == 0 || Double.isNaN(exponent)) {
            return Double.NaN;
        }
        double scale = exponent - (markPosition < 0 ? 0 : position - markPosition - 1);
        if (significant > EXACT_DIGITS || Math.abs(scale) >= POWERS.length) {
            return Double.parseDouble(text.replace(mark, '.').replace('D', 'e').replace('d', 'e'));
        }
        // Both operands are exact, so the one operation rounds correctly.
        double size = scale < 0 ? mantissa / POWERS[(int) -scale] : mantissa * POWERS[(int) scale];
        return text.charAt(0) == '-' ? -size : size;
    }

    private static double exponent(String text, int letter) {
        int first = letter + 1 + signLength(text, letter + 1);
        if ("eEdD".indexOf(text.charAt(letter)) < 0 || first == text.length() || text.length() - first > 5) {
            return Double.NaN;
        }
        for (int i = first; i < text.length(); i++) {
            if (!isDigit(text.charAt(i))) {
                return Double.NaN;
            }
        }
        return Integer.parseInt(text, letter + 1, text.length(), 10);
    }

    /** Replaces typographic minus signs and full-width forms, and moves a trailing minus to the front. */
    private static String typewritten(String text) {
        char[] characters = text.toCharArray();
        for (int i = 0; i < characters.length; i++) {
            char character = characters[i];
            if (character == '\u2212' || (character >= '\u2010' && character <= '\u2013')) {
                characters[i] = '-';
            } else if (character >= '\uFF0B' && character <= '\uFF19') {
                characters[i] = (char) (character - '\uFF10' + '0');
            }
        }
        int last = characters.length - 1;
        return last > 0 && characters[last] == '-' && isDigit(characters[last - 1])
                ? "-" + new String(characters, 0, last)
                : new String(characters);
    }

    /** Removes thousands separators, if they stand exactly where they belong. */
    private static String ungrouped(String text, char otherMark) {
        int start = signLength(text, 0);
        int position = digitsEnd(text, start);
        if (position == start || position > start + 3 || position == text.length() || text.charAt(start) == '0') {
            return text;
        }
        char separator = text.charAt(position);
        if (separator != otherMark && GROUP_MARKS.indexOf(separator) < 0) {
            return text;
        }
        StringBuilder joined = new StringBuilder().append(text, 0, position);
        while (position < text.length() && text.charAt(position) == separator) {
            if (digitsEnd(text, position + 1) != position + 4) {
                return text;
            }
            joined.append(text, position + 1, position + 4);
            position += 4;
        }
        // Nobody groups the digits before an exponent: 1,234E-3 has a decimal comma.
        boolean exponent = text.chars().anyMatch(Character::isLetter);
        return exponent ? text : joined.append(text, position, text.length()).toString();
    }

    private static int digitsEnd(String text, int start) {
        int end = start;
        while (end < text.length() && isDigit(text.charAt(end))) {
            end++;
        }
        return end;
    }

    private static int signLength(String text, int position) {
        return position < text.length() && (text.charAt(position) == '-' || text.charAt(position) == '+') ? 1 : 0;
    }

    private static boolean isDigit(char character) {
        return character >= '0' && character <= '9';
    }
}
