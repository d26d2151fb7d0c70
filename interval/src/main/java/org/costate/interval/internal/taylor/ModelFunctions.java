package org.costate.interval.internal.taylor;

import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.costate.interval.Interval;
import org.costate.interval.internal.inclusion.Grade;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * Elementary functions of Taylor models: the function's own Taylor polynomial about the constant term, with a last
 * coefficient that is bounded over the whole range of the operand. Where the function is not smooth on that range, the
 * result is not finite.
 */
final class ModelFunctions {
    private static final Map<Operation, SeriesProgram> PROGRAMS = new ConcurrentHashMap<>();
    private static final Interval ONE = Interval.of(1);

    private final ModelAlgebra algebra;
    private final int order;
    private final Map<Operation, Univariate> univariates = new EnumMap<>(Operation.class);
    private final int offset;
    private final int product;
    private final int first;
    private final int second;

    private record Univariate(SeriesProgram program, Valuation values, Expansion expansion) {}

    ModelFunctions(ModelAlgebra algebra) {
        this.algebra = algebra;
        this.order = algebra.monomials().order();
        this.offset = algebra.allocate(4);
        this.product = offset + 1;
        this.first = offset + 2;
        this.second = offset + 3;
    }

    void apply(Operation operation, int out, int a, int b) {
        switch (operation) {
            case POWER -> {
                univariate(Operation.LOG, first, a);
                algebra.multiply(second, first, b);
                univariate(Operation.EXP, out, second);
            }
            case ATAN2 -> angle(out, a, b);
            default -> {
                if (operation.arity() == 1) {
                    univariate(operation, out, a);
                } else {
                    algebra.set(out, Interval.ENTIRE);
                }
            }
        }
    }

    /** The geometric series has an exact remainder, which is far smaller than Lagrange's on a wide range. */
    void invert(int out, int a) {
        Interval range = algebra.range(a);
        if (range.contains(0)) {
            algebra.set(out, Interval.ENTIRE);
            return;
        }
        Interval[] coefficients = new Interval[order + 2];
        coefficients[0] = ONE.divide(Interval.of(algebra.centre(a)));
        for (int k = 1; k <= order; k++) {
            coefficients[k] = coefficients[k - 1].multiply(coefficients[0]).negate();
        }
        coefficients[order + 1] = coefficients[order].divide(range).negate();
        compose(out, a, coefficients);
    }

    /** Measures the angle from the direction of the constant terms, which needs no case for each quadrant. */
    private void angle(int out, int y, int x) {
        Interval rangeY = algebra.range(y);
        Interval rangeX = algebra.range(x);
        if (!rangeX.isBounded() || !rangeY.isBounded() || (rangeX.lower() <= 0 && rangeY.contains(0))) {
            algebra.set(out, Interval.ENTIRE);
            return;
        }
        Interval sine = Interval.of(algebra.centre(y));
        Interval cosine = Interval.of(algebra.centre(x));
        algebra.scale(first, x, cosine);
        algebra.scale(second, y, sine);
        algebra.add(first, first, second);
        invert(out, first);
        algebra.scale(first, y, cosine);
        algebra.scale(second, x, sine);
        algebra.subtract(first, first, second);
        algebra.multiply(second, first, out);
        univariate(Operation.ATAN, out, second);
        algebra.set(first, sine.atan2(cosine));
        algebra.add(out, out, first);
    }

    private void univariate(Operation operation, int out, int a) {
        Univariate function = univariates.computeIfAbsent(operation, this::create);
        Interval range = algebra.range(a);
        Interval[] coefficients = new Interval[order + 2];
        if (!range.isBounded() || !expand(function, range, order + 1, coefficients)) {
            algebra.set(out, Interval.ENTIRE);
            return;
        }
        expand(function, Interval.of(algebra.centre(a)), order, coefficients);
        compose(out, a, coefficients);
    }

    /** Writes the Taylor coefficients about any point of an interval, and tells whether the function is smooth there. */
    private static boolean expand(Univariate function, Interval about, int highest, Interval[] coefficients) {
        Interval[][] argument = {{about}, {ONE}};
        function.values.evaluate(Valuation.NONE, argument[0], Valuation.NONE);
        function.expansion.begin(function.values, function.program.choices(function.values), argument);
        for (int k = 0; k <= highest; k++) {
            if (k > 0) {
                function.expansion.extend(k);
            }
            coefficients[k] = function.expansion.algebra().range(function.expansion.result(0, k));
        }
        return function.program.grade(function.values) == Grade.SMOOTH;
    }

    private Univariate create(Operation operation) {
        SeriesProgram program = PROGRAMS.computeIfAbsent(operation, key -> {
            Graph graph = new Graph();
            Tape tape = graph.tape(graph.apply(key, graph.load(Port.SIGNAL, 0)));
            return SeriesProgram.ofFormulas(tape, Valuation.NONE, new int[] {1}, 0);
        });
        return new Univariate(program, program.valuation(), Expansion.of(program, new IntervalAlgebra(), order + 1));
    }

    private void compose(int out, int a, Interval[] coefficients) {
        algebra.setBall(offset, algebra.centre(a), 0);
        algebra.subtract(offset, a, offset);
        algebra.set(out, coefficients[order + 1]);
        for (int k = order; k >= 0; k--) {
            algebra.multiply(product, out, offset);
            algebra.set(out, coefficients[k]);
            algebra.add(out, out, product);
        }
    }
}
