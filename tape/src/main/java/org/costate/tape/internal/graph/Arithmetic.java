package org.costate.tape.internal.graph;

/** What each {@link Operation} computes in floating point. Generated kernels call the same methods. */
public final class Arithmetic {
    private Arithmetic() {}

    /** Applies an operation; operands past its arity are ignored. */
    public static double apply(Operation operation, double a, double b, double c) {
        return switch (operation) {
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case POWER -> Math.pow(a, b);
            case NEGATE -> -a;
            case EXP -> Math.exp(a);
            case LOG -> Math.log(a);
            case LOG10 -> Math.log10(a);
            case SQRT -> Math.sqrt(a);
            case SIN -> Math.sin(a);
            case COS -> Math.cos(a);
            case TAN -> Math.tan(a);
            case ASIN -> Math.asin(a);
            case ACOS -> Math.acos(a);
            case ATAN -> Math.atan(a);
            case ATAN2 -> Math.atan2(a, b);
            case SINH -> Math.sinh(a);
            case COSH -> Math.cosh(a);
            case TANH -> Math.tanh(a);
            case ABS -> Math.abs(a);
            case SIGN -> Math.signum(a);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case LESS -> less(a, b);
            case LESS_OR_EQUAL -> lessOrEqual(a, b);
            case AND -> and(a, b);
            case OR -> or(a, b);
            case NOT -> not(a);
            case SELECT -> select(a, b, c);
            case CHAIN -> chain(a, b);
            case OR_ELSE -> orElse(a, b);
            case CONSTANT, LOAD -> throw new IllegalArgumentException(operation + " has no operands");
        };
    }

    public static double less(double a, double b) {
        return a < b ? 1 : a >= b ? 0 : Double.NaN;
    }

    public static double lessOrEqual(double a, double b) {
        return a <= b ? 1 : a > b ? 0 : Double.NaN;
    }

    /** One false operand settles it, so {@code x > 0 and log(x) < 1} is defined everywhere. */
    public static double and(double a, double b) {
        return a == 0 || b == 0 ? 0 : a * b;
    }

    public static double or(double a, double b) {
        return a == 1 || b == 1 ? 1 : a + b;
    }

    public static double not(double a) {
        return 1 - a;
    }

    public static double select(double condition, double whenTrue, double whenFalse) {
        return condition == 1 ? whenTrue : condition == 0 ? whenFalse : Double.NaN;
    }

    public static double chain(double a, double b) {
        double product = a * b;
        return Double.isNaN(product) && (a == 0 || b == 0) ? 0 : product;
    }

    public static double orElse(double value, double fallback) {
        return Double.isNaN(value) ? fallback : value;
    }
}
