package org.costate.tape.internal.graph;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import java.util.Locale;

/**
 * The instructions of a {@link Tape}, each with all that is known of it in floating point. The parser, the bytecode,
 * the chain rule, the ranges and the printer read these facts, and know no smooth function by name. A condition is 1,
 * 0, or NaN where what it compares is undefined.
 */
public enum Operation {
    CONSTANT(Family.LEAF, 0, Trend.NONE),
    /** Reads one element of a {@link Port}. */
    LOAD(Family.LEAF, 0, Trend.NONE),

    ADD(Family.ARITHMETIC, 2, Trend.RISING, "a + b"),
    SUBTRACT(Family.ARITHMETIC, 2, Trend.RISING_THEN_FALLING, "a - b"),
    MULTIPLY(Family.ARITHMETIC, 2, Trend.PRODUCT, "a*b"),
    DIVIDE(Family.ARITHMETIC, 2, Trend.QUOTIENT, "a/b"),
    NEGATE(Family.ARITHMETIC, 1, Trend.FALLING, "-a"),
    /** The product of the chain rule, in derived tapes only: zero times anything, even infinity or NaN, is zero. */
    CHAIN(Family.ARITHMETIC, 2, Trend.PRODUCT, "a*b"),
    POWER(Family.POWER, 2, Trend.POWER),

    // A smooth function of one argument gives its trend, its formula for Symja, its name in LaTeX, and its domain.
    EXP(Trend.RISING, "Exp(a)", "\\exp"),
    EXPM1(Trend.RISING, "Exp(a) - 1", ""),
    LOG(Trend.RISING, "Log(a)", "\\ln", 0, POSITIVE_INFINITY),
    LOG10(Trend.RISING, "Log(a)/Log(10)", "\\log_{10}", 0, POSITIVE_INFINITY),
    LOG1P(Trend.RISING, "Log(1 + a)", "", -1, POSITIVE_INFINITY),
    SQRT(Trend.RISING, "Sqrt(a)", "", 0, POSITIVE_INFINITY),
    SIN(Trend.SINE, "Sin(a)", "\\sin"),
    COS(Trend.COSINE, "Cos(a)", "\\cos"),
    TAN(Trend.TANGENT, "Tan(a)", "\\tan"),
    ASIN(Trend.RISING, "ArcSin(a)", "\\arcsin", -1, 1),
    ACOS(Trend.FALLING, "ArcCos(a)", "\\arccos", -1, 1),
    ATAN(Trend.RISING, "ArcTan(a)", "\\arctan"),
    SINH(Trend.RISING, "Sinh(a)", "\\sinh"),
    COSH(Trend.EVEN, "Cosh(a)", "\\cosh"),
    TANH(Trend.RISING, "Tanh(a)", "\\tanh"),
    ASINH(Trend.RISING, "ArcSinh(a)", ""),
    ACOSH(Trend.RISING, "ArcCosh(a)", "", 1, POSITIVE_INFINITY),
    ATANH(Trend.RISING, "ArcTanh(a)", "", -1, 1),
    ERF(Trend.RISING, "Erf(a)", ""),
    ATAN2(Family.SMOOTH, 2, Trend.ANGLE, "ArcTan(b, a)"),
    /** The root of a sum of two squares, which never overflows on the way. In derived tapes only. */
    HYPOT(Family.SMOOTH, 2, Trend.EVEN, "Sqrt(a^2 + b^2)"),

    ABS(Family.KINK, 1, Trend.EVEN),
    MIN(Family.KINK, 2, Trend.RISING),
    MAX(Family.KINK, 2, Trend.RISING),
    SIGN(Family.STEP, 1, Trend.RISING),
    FLOOR(Family.STEP, 1, Trend.RISING),
    /** {@code a - b*floor(a/b)} without its rounding errors. It has the sign of b. */
    MOD(Family.REMAINDER, 2, Trend.SAWTOOTH),

    LESS(Family.COMPARISON, 2, Trend.FALLING_THEN_RISING),
    LESS_OR_EQUAL(Family.COMPARISON, 2, Trend.FALLING_THEN_RISING),
    EQUAL(Family.COMPARISON, 2, Trend.EQUALITY),
    AND(Family.LOGIC, 2, Trend.RISING),
    OR(Family.LOGIC, 2, Trend.RISING),
    NOT(Family.LOGIC, 1, Trend.FALLING),
    /** The first operand unless it is NaN, else the second. In derived tapes only. */
    OR_ELSE(Family.LOGIC, 2, Trend.RISING),
    /** {@code if(first, second, third)}. The branch that is not taken may be undefined. */
    SELECT(Family.CHOICE, 3, Trend.CHOICE);

    /** Operations that behave alike under differentiation, and at a switch. */
    public enum Family {
        LEAF,
        ARITHMETIC,
        POWER,
        /** A function that has all derivatives inside its domain. */
        SMOOTH,
        /** Continuous, and equal to one of two branches. */
        KINK,
        /** A number that changes only by jumps. */
        STEP,
        /** Linear between jumps. */
        REMAINDER,
        COMPARISON,
        LOGIC,
        CHOICE
    }

    /** How a result moves with its operands, which tells {@link RangeTape} where its extremes are. */
    enum Trend {
        NONE,
        RISING,
        FALLING,
        /** Rising with the first operand, and falling with the second. */
        RISING_THEN_FALLING,
        FALLING_THEN_RISING,
        /** Rising with the absolute value of each operand. */
        EVEN,
        PRODUCT,
        QUOTIENT,
        POWER,
        SINE,
        COSINE,
        TANGENT,
        ANGLE,
        SAWTOOTH,
        EQUALITY,
        CHOICE
    }

    private final Family family;
    private final int arity;
    private final Trend trend;
    private final String formula;
    private final String latex;
    private final double domainStart;
    private final double domainEnd;

    Operation(Family family, int arity, Trend trend) {
        this(family, arity, trend, "");
    }

    Operation(Family family, int arity, Trend trend, String formula) {
        this(family, arity, trend, formula, "", NEGATIVE_INFINITY, POSITIVE_INFINITY);
    }

    Operation(Trend trend, String formula, String latex) {
        this(trend, formula, latex, NEGATIVE_INFINITY, POSITIVE_INFINITY);
    }

    Operation(Trend trend, String formula, String latex, double domainStart, double domainEnd) {
        this(Family.SMOOTH, 1, trend, formula, latex, domainStart, domainEnd);
    }

    Operation(Family family, int arity, Trend trend, String formula, String latex, double start, double end) {
        this.family = family;
        this.arity = arity;
        this.trend = trend;
        this.formula = formula;
        this.latex = latex;
        this.domainStart = start;
        this.domainEnd = end;
    }

    /** Computes the operation; operands past its arity are ignored. */
    public double apply(double a, double b, double c) {
        return switch (this) {
            case CONSTANT, LOAD -> throw new IllegalArgumentException(this + " has no operands");
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case NEGATE -> -a;
            case CHAIN -> Arithmetic.chain(a, b);
            case POWER -> Math.pow(a, b);
            case EXP -> Math.exp(a);
            case EXPM1 -> Math.expm1(a);
            case LOG -> Math.log(a);
            case LOG10 -> Math.log10(a);
            case LOG1P -> Math.log1p(a);
            case SQRT -> Math.sqrt(a);
            case SIN -> Math.sin(a);
            case COS -> Math.cos(a);
            case TAN -> Math.tan(a);
            case ASIN -> Math.asin(a);
            case ACOS -> Math.acos(a);
            case ATAN -> Math.atan(a);
            case SINH -> Math.sinh(a);
            case COSH -> Math.cosh(a);
            case TANH -> Math.tanh(a);
            case ASINH -> Arithmetic.asinh(a);
            case ACOSH -> Arithmetic.acosh(a);
            case ATANH -> Arithmetic.atanh(a);
            case ERF -> Arithmetic.erf(a);
            case ATAN2 -> Math.atan2(a, b);
            case HYPOT -> Arithmetic.hypot(a, b);
            case ABS -> Math.abs(a);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case SIGN -> Math.signum(a);
            case FLOOR -> Math.floor(a);
            case MOD -> Arithmetic.mod(a, b);
            case LESS -> Arithmetic.less(a, b);
            case LESS_OR_EQUAL -> Arithmetic.lessOrEqual(a, b);
            case EQUAL -> Arithmetic.equal(a, b);
            case AND -> Arithmetic.and(a, b);
            case OR -> Arithmetic.or(a, b);
            case NOT -> Arithmetic.not(a);
            case OR_ELSE -> Arithmetic.orElse(a, b);
            case SELECT -> Arithmetic.select(a, b, c);
        };
    }

    public Family family() {
        return family;
    }

    public int arity() {
        return arity;
    }

    Trend trend() {
        return trend;
    }

    /** Returns the name in camel case, as a model or a Java method spells it: {@code log10}, {@code lessOrEqual}. */
    public String spelling() {
        String[] words = name().split("_", -1);
        StringBuilder spelling = new StringBuilder(words[0].toLowerCase(Locale.ROOT));
        for (int i = 1; i < words.length; i++) {
            spelling.append(words[i].charAt(0)).append(words[i].substring(1).toLowerCase(Locale.ROOT));
        }
        return spelling.toString();
    }

    /** Returns the operation on {@code a} and {@code b} in Symja's syntax, or nothing if Symja is not asked about it. */
    public String formula() {
        return formula;
    }

    /** Returns what stands before the bracket of a call in LaTeX. */
    public String latex() {
        return latex.isEmpty() ? "\\operatorname{" + spelling() + "}" : latex;
    }

    /** Returns the lower end of a smooth function's domain. The end belongs to it if the value there is finite. */
    public double domainStart() {
        return domainStart;
    }

    /** Returns the upper end of a smooth function's domain. */
    public double domainEnd() {
        return domainEnd;
    }

    /** Tells whether the operation is undefined on whole intervals, as a root is, and not just at poles. */
    public boolean isPartlyDefined() {
        return this == POWER || domainStart > NEGATIVE_INFINITY || domainEnd < POSITIVE_INFINITY;
    }

    /** Tells whether the result is a truth value. */
    public boolean isCondition() {
        return family == Family.COMPARISON || family == Family.LOGIC;
    }

    /** Tells whether the result changes only by jumps, so that its derivative is zero. */
    public boolean isPiecewiseConstant() {
        return isCondition() || family == Family.STEP;
    }

    /** Tells whether the result can jump, or have a kink, where its operands are smooth. */
    public boolean isSwitch() {
        return switch (family) {
            case KINK, STEP, REMAINDER, COMPARISON -> true;
            case LEAF, ARITHMETIC, POWER, SMOOTH, LOGIC, CHOICE -> false;
        };
    }

    /** Tells whether a model calls the operation by its {@link #spelling}. */
    public boolean isFunction() {
        return switch (family) {
            case SMOOTH, KINK, STEP, REMAINDER -> this != HYPOT;
            case LEAF, ARITHMETIC, POWER, COMPARISON, LOGIC, CHOICE -> false;
        };
    }
}
