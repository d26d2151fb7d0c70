package org.costate.data.internal;

import java.util.Locale;

/** What a workbook's number means, to judge by the format in which it is shown. All but a number count days. */
enum CellFormat {
    NUMBER,
    DATE,
    /** Only the time of day is shown, though the cell may hold a date as well. */
    CLOCK,
    DURATION;

    /**
     * Returns a format that ECMA-376 (part 1, 18.8.30) knows by its number. 34, 35, 55 and 56 are times in Chinese and
     * dates in Japanese and Korean; as clocks, they are told apart by their values.
     */
    static CellFormat builtIn(int id) {
        return switch (id) {
            case 14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58, 71, 72, 73, 74, 77, 81 -> DATE;
            case 18, 19, 20, 21, 32, 33, 34, 35, 45, 47, 55, 56, 75, 76, 78, 80 -> CLOCK;
            case 46, 79 -> DURATION;
            default -> NUMBER;
        };
    }

    /** Returns the meaning of a code such as {@code hh"h"mm}. */
    static CellFormat of(String code) {
        // Quoted text, escaped letters, colours and locales say nothing about the value.
        String letters = code.toLowerCase(Locale.ROOT).replaceAll("\"[^\"]*\"|[\\\\_*].", "");
        if (letters.matches(".*\\[(h+|m+|s+)].*")) {
            return DURATION;
        }
        letters = letters.replaceAll("\\[[^\\[\\]]*]|(?<=s)[.,]0+|am/pm|a/p|;.*", "");
        if (letters.matches(".*([0#?@]|general|standard).*")) {
            return NUMBER;
        }
        if (letters.matches(".*(y|d|mmm).*")) {
            return DATE;
        }
        return letters.matches(".*[hs:].*") ? CLOCK : NUMBER;
    }
}
