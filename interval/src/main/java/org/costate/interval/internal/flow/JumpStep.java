package org.costate.interval.internal.flow;

import java.util.Optional;
import org.costate.core.internal.model.Event;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.IntervalMatrix;
import org.costate.interval.internal.inclusion.Grade;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.problem.Jump;
import org.costate.interval.internal.taylor.Algebra;
import org.costate.interval.internal.taylor.Expansion;
import org.costate.interval.internal.taylor.IntervalAlgebra;
import org.costate.interval.internal.taylor.SeriesProgram;

/**
 * Makes an event's assignments as one step of the set: the polynomials go through the right sides, and the deviation
 * through their Jacobian. A right side that may jump with the states has no mean value form, and gives a plain interval.
 */
final class JumpStep {
    private static final Interval ZERO = Interval.of(0);
    private static final Interval ONE = Interval.of(1);

    private final int[] targets;
    private final SeriesProgram program;
    private final StateSet set;
    private final Expansion models;
    private final Expansion variations;
    private final Valuation onBox;
    private final Valuation onHull;

    /** The program has the right side of each of the event's targets in that state's place. */
    JumpStep(Event event, SeriesProgram program, StateSet set) {
        this.targets = event.targets();
        this.program = program;
        this.set = set;
        this.models = Expansion.of(program, set.algebra, 0);
        this.variations = Expansion.withVariations(program, new IntervalAlgebra(), 0);
        this.onBox = program.valuation();
        this.onHull = program.valuation();
    }

    /** Moves the set, and returns what prevents that, if anything. */
    Optional<Obstacle> take(Jump jump) {
        onBox.evaluate(set.parameters, jump.signals(), set.box);
        if (program.grade(onBox) == Grade.PARTIAL) {
            return Optional.of(new Obstacle(jump.time(), Obstacle.Kind.UNDEFINED, program.undefinedLine(onBox)));
        }
        expand(jump.signals());
        int size = set.size;
        Interval[] box = set.box.clone();
        Interval[] jacobian = new Interval[size * size];
        for (int state = 0; state < size; state++) {
            set.algebra.copy(set.next + state, set.polynomials + state);
            for (int column = 0; column < size; column++) {
                jacobian[state * size + column] = state == column ? ONE : ZERO;
            }
        }
        for (int state : targets) {
            box[state] = onBox.value(program.result(state));
            assign(state, box[state], jacobian);
        }
        boolean finite = set.jump(IntervalMatrix.of(size, entry -> jacobian[entry]), box);
        return finite ? Optional.empty() : Optional.of(new Obstacle(jump.time(), Obstacle.Kind.UNBOUNDED, 0));
    }

    private void expand(Interval[] signals) {
        Interval[] hull = set.hull();
        onHull.evaluate(set.parameters, signals, hull);
        Algebra algebra = variations.algebra();
        for (int row = 0; row < set.size; row++) {
            set.algebra.copy(models.state(row, 0), set.polynomials + row);
            algebra.set(variations.state(row, 0), hull[row]);
            for (int column = 0; column < set.size; column++) {
                algebra.set(variations.state(entry(row, column), 0), row == column ? ONE : ZERO);
            }
        }
        models.prepare(onHull, set.parameterSlots);
        models.begin(onHull, program.choices(onHull), new Interval[][] {signals});
        variations.begin(onHull, program.choices(onHull), new Interval[][] {signals});
    }

    private void assign(int state, Interval value, Interval[] jacobian) {
        boolean continuous = onHull.grade(program.result(state)) >= Grade.LIPSCHITZ;
        for (int column = 0; column < set.size; column++) {
            continuous &= slope(state, column).isBounded();
        }
        for (int column = 0; column < set.size; column++) {
            jacobian[state * set.size + column] = continuous ? slope(state, column) : ZERO;
        }
        if (continuous) {
            set.algebra.copy(set.next + state, models.result(state, 0));
        } else {
            set.algebra.set(set.next + state, value);
        }
    }

    private Interval slope(int row, int column) {
        return variations.algebra().range(variations.result(entry(row, column), 0));
    }

    private int entry(int row, int column) {
        return set.size + row * set.size + column;
    }
}
