package org.costate.symbolic.internal.print;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.core.Scheme;
import org.costate.ode.internal.scheme.Tableau;

/**
 * Writes a scheme's step and its discrete adjoint, from the tableau that runs them. V and G are the model's own
 * products of its transposed Jacobians with a weight, for the states and for the parameters.
 */
final class Recurrence {
    private static final int LARGEST_DENOMINATOR = 400_000;

    private final Notation notation;
    private final String state;
    private final String costate;
    private final String nextCostate;

    Recurrence(Notation notation) {
        this.notation = notation;
        state = notation.indexed("Y", "n");
        costate = notation.indexed("lambda", "n");
        nextCostate = notation.indexed("lambda", "n+1");
    }

    List<Line> forward(Scheme scheme) {
        List<Line> lines = new ArrayList<>(
                List.of(new Line("h", "=", notation.indexed("t", "n+1") + " - " + notation.indexed("t", "n"))));
        String next = notation.indexed("Y", "n+1");
        if (scheme == Scheme.EXACT) {
            lines.add(new Line("A", "=", notation.derivative("f", "Y")));
            String forced = notation.product(List.of(exponential(remaining()), notation.call("f", List.of("t", "0"))));
            lines.add(
                    new Line(next, "=", notation.product(List.of(exponential("h"), state)) + " + " + overStep(forced)));
            return lines;
        }
        Tableau tableau = Tableau.of(scheme);
        for (int stage = 0; stage < tableau.resultStages(); stage++) {
            lines.add(new Line(stage("tau", stage), "=", notation.indexed("t", "n") + plus(tableau.c()[stage], "h")));
            lines.add(new Line(stage("Z", stage), "=", state + step(tableau.a()[stage], stage + 1)));
            lines.add(new Line(
                    stage("k", stage), "=", notation.call("f", List.of(stage("tau", stage), stage("Z", stage)))));
        }
        lines.add(new Line(next, "=", state + step(tableau.b(), tableau.resultStages())));
        return lines;
    }

    List<Line> backward(Scheme scheme) {
        String source = notation.indexed("S", "n");
        String gradient = notation.derivative("J", "a");
        List<Line> lines =
                new ArrayList<>(List.of(new Line(notation.indexed("lambda", "N"), "=", notation.indexed("S", "N"))));
        if (scheme == Scheme.EXACT) {
            String carried = notation.product(List.of(notation.transposed(exponential(remaining())), nextCostate));
            lines.add(new Line(
                    costate,
                    "=",
                    notation.product(List.of(notation.transposed(exponential("h")), nextCostate)) + " + " + source));
            lines.add(new Line(
                    gradient,
                    "+=",
                    overStep(notation.call("G", List.of("t", notation.call("Y", List.of("t")), carried)))));
            return lines;
        }
        Tableau tableau = Tableau.of(scheme);
        int count = tableau.resultStages();
        for (int stage = count - 1; stage >= 0; stage--) {
            StringBuilder sum = new StringBuilder(plus(tableau.b()[stage], nextCostate));
            for (int later = stage; later < count; later++) {
                sum.append(plus(tableau.a()[later][stage], stage("v", later)));
            }
            lines.add(new Line(stage("w", stage), "=", timesStep(sum.toString())));
            lines.add(new Line(stage("v", stage), "=", product("V", stage)));
        }
        lines.add(new Line(
                costate, "=", nextCostate + " + " + sum(count, stage -> stage("v", stage)) + " + " + source));
        lines.add(new Line(gradient, "+=", sum(count, stage -> product("G", stage))));
        return lines;
    }

    private String product(String function, int stage) {
        return notation.call(function, List.of(stage("tau", stage), stage("Z", stage), stage("w", stage)));
    }

    private static String sum(int count, IntFunction<String> term) {
        return IntStream.range(0, count).mapToObj(term).collect(Collectors.joining(" + "));
    }

    private String remaining() {
        return notation.brackets(notation.indexed("t", "n+1") + " - t");
    }

    private String exponential(String length) {
        return notation.call("exp", List.of(notation.product(List.of(length, "A"))));
    }

    private String overStep(String integrand) {
        return notation.integral(notation.indexed("t", "n"), notation.indexed("t", "n+1"), integrand);
    }

    private String stage(String symbol, int stage) {
        return notation.indexed(symbol, Integer.toString(stage + 1));
    }

    private String step(double[] weights, int count) {
        String sum = IntStream.range(0, count)
                .mapToObj(stage -> plus(weights[stage], stage("k", stage)))
                .collect(Collectors.joining());
        return sum.isEmpty() ? "" : " + " + timesStep(sum);
    }

    /** Multiplies by h a sum of terms that each begin with their sign. */
    private String timesStep(String sum) {
        String inside = sum.startsWith(" - ") ? "-" + sum.substring(3) : sum.substring(3);
        boolean isSingle = !inside.contains(" + ") && !inside.contains(" - ") && !inside.startsWith("-");
        return notation.product(List.of("h", isSingle ? inside : notation.brackets(inside)));
    }

    private String plus(double weight, String term) {
        if (weight == 0) {
            return "";
        }
        return (weight < 0 ? " - " : " + ")
                + (Math.abs(weight) == 1 ? term : notation.product(List.of(coefficient(Math.abs(weight)), term)));
    }

    /** Returns a coefficient as the fraction that it was published as, if that is short. */
    private String coefficient(double value) {
        for (int denominator = 1; denominator <= LARGEST_DENOMINATOR; denominator++) {
            double numerator = Math.rint(value * denominator);
            if (numerator / denominator == value) {
                return denominator == 1
                        ? notation.number(value)
                        : notation.fraction(notation.number(numerator), notation.number(denominator));
            }
        }
        return notation.number(value);
    }
}
