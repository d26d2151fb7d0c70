package org.costate.language.internal.syntax;

/** Bounds on a model's size, far above real use, so that a slip ends quickly and clearly. */
public final class ModelLimits {
    /** Brackets, calls, signs and powers inside one another. */
    public static final int NESTING = 100;
    /** Words and symbols in the whole text. */
    public static final int TOKENS = 1_000_000;
    /** Characters in one name or number. */
    public static final int WORD_LENGTH = 500;
    /** Named elements of all kinds together, and the length of one range. */
    public static final int ELEMENTS = 250_000;
    /** Turns of all loops and sums, and pieces of formulas evaluated in them. */
    public static final int EXPANSION = 20_000_000;
    /** Distinct operations after arrays are expanded. */
    public static final int OPERATIONS = 1_000_000;

    private ModelLimits() {}
}
