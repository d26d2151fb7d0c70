package org.costate.interval.internal.flow;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.inclusion.Grade;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.taylor.Expansion;
import org.costate.interval.internal.taylor.IntervalAlgebra;
import org.costate.interval.internal.taylor.SeriesProgram;
import org.costate.interval.internal.taylor.TaylorModel;

/**
 * Proves that every solution from a box exists through a step, and bounds the remainder of its Taylor series.
 *
 * <p>Take a guess B on which the rates are defined. While a solution stays in B, Taylor's theorem puts it in the series
 * from the box over [0, h], plus [0, h]^K times coefficient K on B. If that lies strictly inside B, no solution can
 * reach B's edge. K is at most 2 if the rates have a kink in B, and 1 if they may jump, which is the classical test.
 */
final class APriori {
    private static final int GUESSES = 3;
    private static final Interval ZERO = Interval.of(0);

    private final SeriesProgram program;
    private final int size;
    private final boolean[] held;
    private final IntervalAlgebra algebra = new IntervalAlgebra();
    private final int spare = algebra.allocate(1);
    private final Expansion fromStart;
    private final Expansion overStep;
    private final Valuation stepValues;
    private Interval[] parameters = Valuation.NONE;
    private Interval[] start = Valuation.NONE;
    private int startGrade;
    private int startOrder;
    private byte[] startChoices = {};
    private Interval[][] startSignals = {};

    final Valuation startValues;

    /** What the last {@link #enclose} found: the grade and choices on B, K, the remainder, and all states on the way. */
    int grade;

    byte[] choices = {};
    int order;
    final Interval[] remainder;
    final Interval[] reached;

    /** The line of a formula that may be undefined on the box that was last tried, or -1. */
    int undefinedLine;

    /** A held value cannot move at all, so it needs no room in B. */
    APriori(SeriesProgram program, boolean[] held, int highestOrder) {
        this.held = held;
        this.program = program;
        this.size = program.states();
        this.fromStart = Expansion.of(program, algebra, highestOrder);
        this.overStep = Expansion.of(program, algebra, highestOrder);
        this.startValues = program.valuation();
        this.stepValues = program.valuation();
        this.remainder = new Interval[size];
        this.reached = new Interval[size];
    }

    /** Begins a step from a box, and returns the grade of the rates on it. */
    int startFrom(Interval[] box, Interval[] newParameters, Interval[][] signals) {
        start = box;
        parameters = newParameters;
        startSignals = signals;
        startValues.evaluate(parameters, signals[0], box);
        startGrade = gradeOf(startValues);
        restart(program.choices(startValues));
        return startGrade;
    }

    private int gradeOf(Valuation values) {
        int found = program.grade(values);
        undefinedLine = found == Grade.PARTIAL ? program.undefinedLine(values) : -1;
        return found;
    }

    private void restart(byte[] newChoices) {
        startChoices = newChoices;
        startOrder = 0;
        begin(fromStart, start, startValues, newChoices, startSignals);
    }

    private void begin(Expansion expansion, Interval[] box, Valuation values, byte[] branches, Interval[][] signals) {
        for (int state = 0; state < size; state++) {
            algebra.set(expansion.state(state, 0), box[state]);
        }
        expansion.begin(values, branches, signals);
    }

    /** Returns a Taylor coefficient of a state, on the box from which the step starts. */
    Interval coefficient(int state, int k) {
        while (startOrder < k) {
            fromStart.advance(++startOrder);
        }
        return algebra.range(fromStart.state(state, k));
    }

    /**
     * Tries to prove a step.
     *
     * @param step its length, negative to go back in time
     * @param signals the signals' series about any time of the step
     * @param wanted the K to use if the rates are smooth
     */
    boolean enclose(Interval step, Interval[][] signals, int wanted) {
        Interval span = step.hull(ZERO);
        order = usableOrder(startGrade, wanted);
        Interval[] guess = new Interval[size];
        for (int state = 0; state < size; state++) {
            Interval last = TaylorModel.ball(0, 4 * coefficient(state, order).magnitude());
            guess[state] = widen(series(state, span, order > 2 ? last : coefficient(state, order)), state);
        }
        for (int attempt = 0; attempt < GUESSES && Arrays.stream(guess).allMatch(Interval::isBounded); attempt++) {
            if (!expandOver(guess, signals, wanted)) {
                return false;
            }
            if (staysInside(guess, step, span)) {
                return true;
            }
            Arrays.setAll(guess, state -> widen(reached[state].hull(start[state]), state));
        }
        return false;
    }

    /** A coefficient can overflow, or divide by zero, although the rates are smooth. */
    private int usableOrder(int rateGrade, int wanted) {
        int usable = rateGrade == Grade.SMOOTH ? wanted : Math.min(rateGrade, wanted);
        boolean finite = IntStream.range(0, size)
                .allMatch(state -> coefficient(state, usable).isBounded());
        return finite ? usable : 1;
    }

    private Interval widen(Interval reach, int state) {
        if (held[state]) {
            return start[state];
        }
        double growth = reach.width() - start[state].width();
        double margin = (order > 2 ? 0.01 : 0.25) * Math.abs(growth) + 1e-14 * reach.magnitude() + 1e-290;
        return reach.hull(start[state]).add(TaylorModel.ball(0, margin));
    }

    private boolean expandOver(Interval[] guess, Interval[][] signals, int wanted) {
        stepValues.evaluate(parameters, signals[0], guess);
        grade = Math.min(startGrade, gradeOf(stepValues));
        if (grade == Grade.PARTIAL) {
            return false;
        }
        byte[] overGuess = program.choices(stepValues);
        // On a kink, the start alone cannot tell which branch the step will follow.
        choices = grade == Grade.SMOOTH ? overGuess : program.choices(startValues);
        if (!Arrays.equals(choices, startChoices)) {
            restart(choices);
        }
        order = usableOrder(grade, wanted);
        begin(overStep, guess, stepValues, overGuess, signals);
        for (int k = 1; k <= order; k++) {
            overStep.advance(k);
        }
        return true;
    }

    private boolean staysInside(Interval[] guess, Interval step, Interval span) {
        Interval power = step.pow(Interval.of(order));
        boolean inside = true;
        for (int state = 0; state < size; state++) {
            Interval last = algebra.range(overStep.state(state, order));
            remainder[state] = last.multiply(power);
            reached[state] = series(state, span, last);
            inside &= held[state]
                    || (guess[state].lower() < reached[state].lower() && reached[state].upper() < guess[state].upper());
        }
        return inside;
    }

    private Interval series(int state, Interval span, Interval last) {
        algebra.set(spare, last);
        for (int k = order - 1; k >= 0; k--) {
            algebra.scale(spare, spare, span);
            algebra.add(spare, spare, fromStart.state(state, k));
        }
        return algebra.range(spare);
    }
}
