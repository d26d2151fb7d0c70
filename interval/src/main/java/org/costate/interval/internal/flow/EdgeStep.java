package org.costate.interval.internal.flow;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.IntervalMatrix;
import org.costate.interval.internal.inclusion.Grade;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.taylor.SeriesProgram;
import org.costate.interval.internal.taylor.TaylorModel;

/**
 * A step of order 1 away from the edge of the rates' domain, as when sqrt(x) or x^n starts at x = 0. {@link APriori}
 * cannot take it, since it needs the rates defined all around the states.
 *
 * <p>Let F bound the rates on a guess B, where they are defined. If R = X + [0, h]·F lies strictly inside B, no solution
 * from X leaves R. If the rates are defined on all of R, none ends there either. They move at the rates just around R,
 * since on a switch at its edge a solution in Filippov's sense may follow the branch outside.
 */
final class EdgeStep {
    private final SeriesProgram program;
    private final StateSet set;
    private final Valuation values;
    private final int spare;

    EdgeStep(SeriesProgram program, StateSet set) {
        this.program = program;
        this.set = set;
        this.values = program.valuation();
        this.spare = set.algebra.allocate(1);
    }

    /** Moves the set if the step can be proved, given bounds on the signals throughout it, and tells whether it did. */
    boolean take(Interval step, Interval[] signals) {
        Interval span = step.hull(Interval.of(0));
        Interval[] guess = reach(set.box, span, signals);
        double room = IntStream.range(0, set.size)
                .mapToDouble(state -> guess[state].width() - set.box[state].width())
                .max()
                .orElse(0);
        Arrays.setAll(
                guess,
                state -> guess[state].add(TaylorModel.ball(0, room + 1e-14 * guess[state].magnitude() + 1e-290)));
        Interval[] reached = reach(guess, span, signals);
        if (!IntStream.range(0, set.size)
                .allMatch(state -> guess[state].lower() < reached[state].lower()
                        && reached[state].upper() < guess[state].upper())) {
            return false;
        }
        values.evaluate(set.parameters, signals, reached);
        if (program.grade(values) == Grade.PARTIAL) {
            return false;
        }
        Interval[] ends = reach(
                Arrays.stream(reached)
                        .map(side -> Interval.of(Math.nextDown(side.lower()), Math.nextUp(side.upper())))
                        .toArray(Interval[]::new),
                step,
                signals);
        for (int state = 0; state < set.size; state++) {
            set.algebra.set(spare, step.multiply(values.value(program.result(state))));
            set.algebra.add(set.next + state, set.polynomials + state, spare);
        }
        boolean finite = set.accept(IntervalMatrix.identity(set.size));
        set.narrow(ends);
        return finite;
    }

    /** Returns where the states get in some time, at the rates on a box. */
    private Interval[] reach(Interval[] box, Interval time, Interval[] signals) {
        values.evaluate(set.parameters, signals, box);
        Interval[] reached = new Interval[set.size];
        Arrays.setAll(reached, state -> set.box[state].add(time.multiply(values.value(program.result(state)))));
        return reached;
    }
}
