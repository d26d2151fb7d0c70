package org.costate.symbolic.internal.print;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.Scheme;
import org.costate.ode.internal.tableau.Recurrence;
import org.costate.ode.internal.tableau.StageAlgebra;
import org.costate.ode.internal.tableau.StepEquation;
import org.costate.ode.internal.tableau.StepEquation.Factor;
import org.costate.ode.internal.tableau.StepEquation.Term;
import org.costate.ode.internal.tableau.StepVector;
import org.costate.ode.internal.tableau.Tableau;
import org.jspecify.annotations.Nullable;

/**
 * Writes a scheme's step and its discrete adjoint. A Runge-Kutta scheme's come from the {@link Recurrence} that runs.
 * V and G are the model's own products of its transposed Jacobians with a weight, for the states and for the parameters.
 * M is the diagonal matrix with 0 for an algebraic state and 1 for any other.
 */
final class RecurrenceText {
    /** The short fractions of the tableaus have at most this denominator. */
    private static final int LARGEST_DENOMINATOR = 400_000;

    private final Notation notation;
    private final boolean algebraic;
    private final @Nullable Recurrence recurrence;
    private final String state;
    private final String nextState;
    private final String costate;
    private final String nextCostate;

    RecurrenceText(Notation notation, Scheme scheme, boolean algebraic) {
        this.notation = notation;
        this.algebraic = algebraic;
        recurrence = scheme == Scheme.EXACT ? null : Recurrence.of(Tableau.of(scheme), algebraic, false);
        state = notation.indexed("Y", "n");
        nextState = notation.indexed("Y", "n+1");
        costate = notation.indexed("lambda", "n");
        nextCostate = notation.indexed("lambda", "n+1");
    }

    List<Line> forward() {
        List<Line> lines = new ArrayList<>();
        lines.add(new Line("h", "=", notation.indexed("t", "n+1") + " - " + notation.indexed("t", "n")));
        if (recurrence != null) {
            recurrence.forward(new Values(recurrence.tableau(), lines));
            return lines;
        }
        lines.add(new Line("A", "=", notation.derivative("f", "Y")));
        String forced = times(exponential(remaining()), notation.call("f", List.of("t", "0")));
        lines.add(new Line(nextState, "=", times(exponential("h"), state) + " + " + overStep(forced)));
        return lines;
    }

    List<Line> backward() {
        List<Line> lines = new ArrayList<>();
        lines.add(new Line(notation.indexed("lambda", "N"), "=", notation.indexed("S", "N")));
        String gained;
        if (recurrence != null) {
            recurrence.backward(new Adjoints(lines));
            gained = IntStream.range(0, recurrence.stages())
                    .mapToObj(stage -> product("G", stage))
                    .collect(Collectors.joining(" + "));
        } else {
            lines.add(costateLine(times(notation.transposed(exponential("h")), nextCostate)));
            String carried = times(notation.transposed(exponential(remaining())), nextCostate);
            gained = overStep(notation.call("G", List.of("t", notation.call("Y", List.of("t")), carried)));
        }
        lines.add(new Line(notation.derivative("J", "a"), "+=", gained));
        return lines;
    }

    /** Returns the equations that make the algebraic states consistent, and then those of the adjoint. */
    List<Line> consistency() {
        List<String> arguments = List.of("t", "Y", "w");
        String lambda = notation.indexed("lambda", "");
        String carried = notation.call("V", arguments);
        return List.of(
                algebraicRowsVanish(notation.call("f", List.of("t", "Y"))),
                new Line("0", "=", times("M", "w")),
                algebraicRowsVanish(notation.brackets(lambda + " + " + carried)),
                new Line(lambda, "+=", carried),
                new Line(notation.derivative("J", "a"), "+=", notation.call("G", arguments)));
    }

    private final class Values implements StageAlgebra {
        private final Tableau tableau;
        private final List<Line> lines;

        Values(Tableau tableau, List<Line> lines) {
            this.tableau = tableau;
            this.lines = lines;
        }

        @Override
        public void combine(StepEquation equation) {
            StepVector target = equation.target();
            if (target.role() == StepVector.Role.STAGE) {
                String time = notation.indexed("t", "n") + signed(tableau.c()[target.index()], "h");
                lines.add(new Line(numbered("tau", target.index()), "=", time));
            }
            lines.add(new Line(name(target), "=", sum(equation, this::name, "h")));
        }

        @Override
        public boolean solve(int stage) {
            String rates = notation.call("f", List.of(numbered("tau", stage), numbered("Z", stage)));
            lines.add(new Line(numbered("k", stage), "=", algebraic ? times("M", rates) : rates));
            if (algebraic && tableau.diagonal(stage) != 0) {
                lines.add(algebraicRowsVanish(rates));
            }
            return true;
        }

        private String name(StepVector vector) {
            return switch (vector.role()) {
                case START -> state;
                case END -> nextState;
                case STAGE -> numbered("Z", vector.index());
                case SLOPE -> numbered("k", vector.index());
                case ALGEBRAIC -> numbered("u", vector.index());
                case ERROR, COEFFICIENT -> throw new IllegalArgumentException(vector + " is not printed");
            };
        }
    }

    private final class Adjoints implements StageAlgebra {
        private final List<Line> lines;

        Adjoints(List<Line> lines) {
            this.lines = lines;
        }

        @Override
        public void combine(StepEquation equation) {
            String sum = sum(equation, this::name, algebraic ? times("h", "M") : "h");
            // In an implicit stage, the algebraic elements of w are what makes the line for u hold.
            boolean partly = algebraic && !equation.implicit().isEmpty();
            lines.add(
                    switch (equation.target().role()) {
                        case START -> costateLine(sum);
                        case ALGEBRAIC -> algebraicRowsVanish(sum.contains(" + ") ? notation.brackets(sum) : sum);
                        default ->
                            new Line(partly ? times("M", name(equation.target())) : name(equation.target()), "=", sum);
                    });
        }

        @Override
        public boolean solve(int stage) {
            lines.add(new Line(numbered("v", stage), "=", product("V", stage)));
            return true;
        }

        private String name(StepVector vector) {
            return switch (vector.role()) {
                case END -> nextCostate;
                case STAGE -> numbered("v", vector.index());
                case SLOPE -> numbered("w", vector.index());
                case START, ALGEBRAIC, ERROR, COEFFICIENT ->
                    throw new IllegalArgumentException(vector + " is not read");
            };
        }
    }

    /** Writes the right side of an equation, with the terms that have the factor h in one bracket. */
    private String sum(StepEquation equation, Function<StepVector, String> name, String length) {
        StringBuilder plain = new StringBuilder();
        StringBuilder scaled = new StringBuilder();
        Stream.concat(equation.known().stream(), equation.implicit().stream())
                .sorted(Comparator.comparingInt(RecurrenceText::place))
                .forEach(term -> (term.factor() == Factor.ONE ? plain : scaled)
                        .append(signed(term.weight(), name.apply(term.vector()))));
        if (scaled.length() > 0) {
            String inside = withoutPlus(scaled.toString());
            boolean isSingle = !inside.contains(" + ") && !inside.contains(" - ") && !inside.startsWith("-");
            plain.append(" + ").append(times(length, isSingle ? inside : notation.brackets(inside)));
        }
        return withoutPlus(plain.toString());
    }

    private static int place(Term term) {
        StepVector vector = term.vector();
        return vector.equals(StepVector.START) || vector.equals(StepVector.END) ? -1 : vector.index();
    }

    private static String withoutPlus(String signedSum) {
        return (signedSum.startsWith(" - ") ? "-" : "") + signedSum.substring(" + ".length());
    }

    private Line costateLine(String carried) {
        return new Line(costate, "=", carried + " + " + notation.indexed("S", "n"));
    }

    private Line algebraicRowsVanish(String vector) {
        return new Line("0", "=", times(notation.brackets("I - M"), vector));
    }

    private String product(String function, int stage) {
        return notation.call(function, List.of(numbered("tau", stage), numbered("Z", stage), numbered("w", stage)));
    }

    private String times(String first, String second) {
        return notation.product(List.of(first, second));
    }

    private String remaining() {
        return notation.brackets(notation.indexed("t", "n+1") + " - t");
    }

    private String exponential(String length) {
        return notation.call("exp", List.of(times(length, "A")));
    }

    private String overStep(String integrand) {
        return notation.integral(notation.indexed("t", "n"), notation.indexed("t", "n+1"), integrand);
    }

    private String numbered(String symbol, int stage) {
        return notation.indexed(symbol, Integer.toString(stage + 1));
    }

    private String signed(double weight, String term) {
        if (weight == 0) {
            return "";
        }
        return (weight < 0 ? " - " : " + ")
                + (Math.abs(weight) == 1 ? term : times(coefficient(Math.abs(weight)), term));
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
