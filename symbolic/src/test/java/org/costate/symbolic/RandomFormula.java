package org.costate.symbolic;

import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.hipparchus.analysis.differentiation.Gradient;

/** A random formula, as text and as a plain function over Hipparchus's automatic differentiation. */
record RandomFormula(String text, Function<Gradient[], Gradient> function) {
    static RandomFormula of(Random random, List<String> names, int depth) {
        if (depth == 0) {
            if (random.nextInt(5) == 0) {
                double number = (1 + random.nextInt(30)) / 10.0;
                return new RandomFormula(Double.toString(number), values -> values[0].newInstance(number));
            }
            int index = random.nextInt(names.size());
            return new RandomFormula(names.get(index), values -> values[index]);
        }
        RandomFormula a = of(random, names, depth - 1);
        RandomFormula b = of(random, names, random.nextInt(depth));
        return random.nextInt(3) == 0 ? a.unary(random.nextInt(24)) : a.binary(random.nextInt(18), b);
    }

    /** Returns a formula without kinks or jumps. */
    static RandomFormula smooth(Random random, List<String> names, int depth) {
        return Stream.generate(() -> of(random, names, depth))
                .filter(formula -> !formula.text().matches(".*(abs|sign|min|max|if|floor|ceil|mod).*"))
                .findFirst()
                .orElseThrow();
    }

    private RandomFormula unary(int choice) {
        return switch (choice) {
            case 0 -> map("(-%s)", Gradient::negate);
            case 1 -> map("exp(sin(%s))", x -> x.sin().exp());
            case 2 -> positive().map("log(%s)", Gradient::log);
            case 3 -> positive().map("log10(%s)", Gradient::log10);
            case 4 -> positive().map("sqrt(%s)", Gradient::sqrt);
            case 5 -> map("cos(%s)", Gradient::cos);
            case 6 -> bounded().map("tan(%s)", Gradient::tan);
            case 7 -> bounded().map("asin(%s)", Gradient::asin);
            case 8 -> bounded().map("acos(%s)", Gradient::acos);
            case 9 -> map("atan(%s)", Gradient::atan);
            case 10 -> bounded().map("sinh(%s)", Gradient::sinh);
            case 11 -> bounded().map("cosh(%s)", Gradient::cosh);
            case 12 -> map("tanh(%s)", Gradient::tanh);
            case 13 -> map("abs(%s - 0.123)", x -> x.subtract(0.123).abs());
            case 14 -> map("(%s^3)", x -> x.pow(3));
            case 15 -> positive().map("(%s**-2)", x -> x.pow(-2));
            case 16 -> bounded().map("expm1(%s)", Gradient::expm1);
            case 17 -> bounded().map("log1p(%s)", Gradient::log1p);
            case 18 -> map("asinh(%s)", Gradient::asinh);
            case 19 -> positive().map("acosh(1 + %s)", x -> x.add(1).acosh());
            case 20 -> bounded().map("atanh(%s)", Gradient::atanh);
            case 21 -> map("floor(%s + 0.0123)", x -> x.add(0.0123).floor());
            case 22 -> map("ceil(%s + 0.0123)", x -> x.add(0.0123).ceil());
            default -> map("sign(%s - 0.321)", x -> x.subtract(0.321).sign());
        };
    }

    private RandomFormula binary(int choice, RandomFormula other) {
        return switch (choice) {
            case 0, 1, 2 -> join("(%s + %s)", other, Gradient::add);
            case 3, 4 -> join("(%s - %s)", other, Gradient::subtract);
            case 5, 6, 7, 8 -> join("(%s*%s)", other, Gradient::multiply);
            case 9, 10 -> join("(%s/%s)", other.positive(), Gradient::divide);
            case 11 -> positive().join("(%s^%s)", other.bounded(), Gradient::pow);
            case 12 -> join("atan2(%s, %s)", other.positive(), Gradient::atan2);
            case 13 -> join("min(%s, %s)", other, (x, y) -> x.getValue() <= y.getValue() ? x : y);
            case 14 -> join("max(%s, %s)", other, (x, y) -> x.getValue() >= y.getValue() ? x : y);
            case 15 ->
                map("(%s + 0.0123)", x -> x.add(0.0123))
                        .join(
                                "mod(%s, %s)",
                                other.positive(),
                                (x, y) -> x.subtract(y.multiply(x.divide(y).floor())));
            case 16 ->
                join(
                        "if(floor(%1$s + 0.0123) == 0 or sign(%2$s - 0.321) != 1, %1$s, %2$s)",
                        other, (x, y) -> Math.floor(x.getValue() + 0.0123) == 0 || y.getValue() <= 0.321 ? x : y);
            default ->
                join(
                        "if(%1$s > 0.456 and not %2$s >= 7.89, %2$s, 2*%1$s)",
                        other, (x, y) -> x.getValue() > 0.456 && y.getValue() < 7.89 ? y : x.multiply(2));
        };
    }

    private RandomFormula positive() {
        return map("(0.5 + %s^2)", x -> x.multiply(x).add(0.5));
    }

    private RandomFormula bounded() {
        return map("(0.9*sin(%s))", x -> x.sin().multiply(0.9));
    }

    private RandomFormula map(String format, UnaryOperator<Gradient> operation) {
        return new RandomFormula(format.formatted(text), values -> operation.apply(function.apply(values)));
    }

    private RandomFormula join(String format, RandomFormula other, BiFunction<Gradient, Gradient, Gradient> operation) {
        return new RandomFormula(
                format.formatted(text, other.text),
                values -> operation.apply(function.apply(values), other.function.apply(values)));
    }
}
