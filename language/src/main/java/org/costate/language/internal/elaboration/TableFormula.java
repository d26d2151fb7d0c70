package org.costate.language.internal.elaboration;

import java.util.List;
import java.util.Locale;
import org.costate.core.internal.model.Interpolation;
import org.costate.language.internal.elaboration.Use.Place;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Statement;
import org.costate.language.internal.syntax.Statement.Clause;
import org.costate.language.internal.syntax.Token;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;

/** Writes a table as an ordinary formula, so that derivatives, switches and intervals need know nothing of tables. */
final class TableFormula {
    private final Graph graph;
    private final Interpolation kind;
    private final int line;
    private final int[] xs;
    private final int[] ys;

    /** Reads the points, as parts of the formula that calls the table at this token. */
    TableFormula(Evaluator evaluator, Symbol table, Token at) {
        graph = evaluator.graph();
        kind = interpolation(table.statement);
        line = table.line();
        List<Clause> points = table.statement.clausesNamed("point");
        xs = new int[points.size()];
        ys = new int[points.size()];
        if (xs.length < 2) {
            throw new Mistake(table.statement.at(), "this table has one point; add a second");
        }
        for (int i = 0; i < xs.length; i++) {
            Clause point = points.get(i);
            xs[i] = evaluator.number(point.argument(0), table.scope, Place.NUMBER);
            if (!Double.isFinite(graph.value(xs[i])) || (i > 0 && graph.value(xs[i]) <= graph.value(xs[i - 1]))) {
                throw new Mistake(
                        point.at(),
                        "the first numbers of a table's points must be finite and increase; sort the points, and use `: hold` for a jump");
            }
            ys[i] = evaluator.part(point.argument(1), table.scope, Place.TABLE, at);
        }
    }

    /** Returns how an input or a table runs between its points. */
    static Interpolation interpolation(Statement statement) {
        List<Clause> ways = statement.clausesNamed("linear", "hold", "pchip");
        if (ways.size() > 1) {
            throw new Mistake(
                    ways.get(1).at(), statement.kind().description() + " runs in one way between its points; keep one");
        }
        return ways.isEmpty()
                ? Interpolation.LINEAR
                : Interpolation.valueOf(ways.get(0).name().toUpperCase(Locale.ROOT));
    }

    int at(int x) {
        graph.setLine(line);
        return kind == Interpolation.HOLD ? steps(x) : curve(x);
    }

    private int steps(int x) {
        int value = ys[ys.length - 1];
        for (int i = ys.length - 1; i > 0; i--) {
            value = graph.apply(Operation.SELECT, graph.apply(Operation.LESS, x, xs[i]), ys[i - 1], value);
        }
        return value;
    }

    /**
     * Sums each value times its weight, which rises over the piece before its point and falls over the next. A weight
     * is exactly 0 or 1 outside those two, so values of very different sizes do not round one another.
     */
    private int curve(int x) {
        int sum = graph.zero();
        int risen = graph.one();
        for (int piece = 0; piece + 1 < xs.length; piece++) {
            // At a tie min and max take their first operand, so that just one piece has a slope at a point.
            int clamped = graph.apply(Operation.MIN, xs[piece + 1], graph.apply(Operation.MAX, x, xs[piece]));
            int share = graph.divide(graph.subtract(clamped, xs[piece]), gap(piece));
            int fallen = share;
            if (kind == Interpolation.PCHIP) {
                fallen = graph.multiply(
                        graph.multiply(share, share), graph.subtract(graph.constant(3), times(2, share)));
                sum = graph.add(sum, bulge(piece, share));
            }
            sum = graph.add(sum, graph.multiply(ys[piece], graph.subtract(risen, fallen)));
            risen = fallen;
        }
        // The last term stays even if it is zero, so that the table is undefined where its argument is.
        return graph.add(sum, graph.apply(Operation.MULTIPLY, ys[ys.length - 1], risen));
    }

    /** The terms of Hermite's cubic that give it its slopes at the ends: h u (1 - u) (d0 (1 - u) - d1 u). */
    private int bulge(int piece, int share) {
        int rest = graph.subtract(graph.one(), share);
        int slopes = graph.subtract(graph.multiply(slope(piece), rest), graph.multiply(slope(piece + 1), share));
        return graph.multiply(graph.multiply(gap(piece), graph.multiply(share, rest)), slopes);
    }

    /** Fritsch and Butland's slopes, with the three-point ends of MATLAB's and SciPy's pchip, as inputs have them. */
    private int slope(int point) {
        int last = xs.length - 1;
        if (last == 1) {
            return secant(0);
        }
        if (point == 0 || point == last) {
            return point == 0 ? endSlope(0, 1) : endSlope(last - 1, last - 2);
        }
        int before = secant(point - 1);
        int after = secant(point);
        int weightBefore = graph.add(times(2, gap(point)), gap(point - 1));
        int weightAfter = graph.add(gap(point), times(2, gap(point - 1)));
        int product = graph.multiply(before, after);
        int harmonicMean = graph.divide(
                graph.multiply(graph.add(weightBefore, weightAfter), product),
                graph.add(graph.multiply(weightBefore, after), graph.multiply(weightAfter, before)));
        return graph.select(graph.apply(Operation.LESS, graph.zero(), product), harmonicMean, graph.zero());
    }

    /** The slope of the parabola through three points, kept between 0 and three times the outer secant. */
    private int endSlope(int outer, int inner) {
        int span = graph.add(gap(outer), gap(inner));
        int parabola = graph.add(
                secant(outer),
                graph.divide(graph.multiply(gap(outer), graph.subtract(secant(outer), secant(inner))), span));
        int limit = times(3, secant(outer));
        return graph.apply(
                Operation.MIN,
                graph.apply(Operation.MAX, parabola, graph.apply(Operation.MIN, limit, graph.zero())),
                graph.apply(Operation.MAX, limit, graph.zero()));
    }

    private int gap(int piece) {
        return graph.subtract(xs[piece + 1], xs[piece]);
    }

    private int secant(int piece) {
        return graph.divide(graph.subtract(ys[piece + 1], ys[piece]), gap(piece));
    }

    private int times(int factor, int node) {
        return graph.multiply(graph.constant(factor), node);
    }
}
