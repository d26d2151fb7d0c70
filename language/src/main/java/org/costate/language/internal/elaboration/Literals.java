package org.costate.language.internal.elaboration;

import java.math.BigDecimal;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Token;
import org.costate.tape.internal.graph.Graph;

/** Turns decimal text into constants that know on which side of their double the number lies. */
final class Literals {
    private Literals() {}

    static int of(Graph graph, Token number) {
        double nearest = Double.parseDouble(number.text());
        boolean isZero = number.text().matches("[0.]+([eE].*)?");
        if (Double.isInfinite(nearest) || (nearest == 0 && !isZero)) {
            throw new Mistake(number, "`" + number.text() + "` is beyond the range of numbers, 5e-324 to 1e308");
        }
        return isZero ? graph.zero() : of(graph, new BigDecimal(number.text()), nearest);
    }

    static int pi(Graph graph) {
        return graph.constant(Math.PI, 1);
    }

    static int of(Graph graph, BigDecimal exact, double nearest) {
        return graph.constant(nearest, exact.compareTo(new BigDecimal(nearest)));
    }
}
