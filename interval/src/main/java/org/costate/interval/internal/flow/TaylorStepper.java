package org.costate.interval.internal.flow;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.IntervalMatrix;
import org.costate.interval.internal.inclusion.Grade;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.problem.Segment;
import org.costate.interval.internal.taylor.Algebra;
import org.costate.interval.internal.taylor.Expansion;
import org.costate.interval.internal.taylor.IntervalAlgebra;
import org.costate.interval.internal.taylor.SeriesProgram;

/**
 * Integrates by Taylor series. A step sends the polynomials through the truncated series, adds the remainder that
 * {@link APriori} proved, and moves the deviation by the series' Jacobian, as the mean value theorem allows.
 * Where {@link ImplicitSteps} do better, they go first.
 */
final class TaylorStepper {
    private static final int MOST_STEPS = 1_000_000;
    private static final int MOST_SHORTEST_STEPS = 2000;

    /** Steps off an edge have order 1, so they are few, and take this share of the time that remains. */
    private static final int MOST_EDGE_STEPS = 4;

    private static final double EDGE_SHARE = 1e-9;

    /** A step is cut for accuracy's sake only so often; a series that starts at zero never looks accurate. */
    private static final int MOST_REFINEMENTS = 6;

    private final SeriesProgram program;
    private final StateSet set;
    private final TaylorStepControl control;
    private final APriori apriori;
    private final EdgeStep edge;
    private final ImplicitSteps implicit;
    private final Expansion models;
    private final Expansion variations;
    private final int modelSpare;
    private final int intervalSpare;
    private Interval now = Interval.EMPTY;
    private int shortestSteps;
    private int edgeSteps;

    TaylorStepper(ValidatedModel dynamics, StateSet set) {
        this.program = dynamics.rates();
        this.set = set;
        // Only the step of order 1 asks for no derivative of an input's error.
        this.control = new TaylorStepControl(
                dynamics.isDisturbed() ? dynamics.integration().withOrder(1) : dynamics.integration(), set);
        this.implicit = new ImplicitSteps(dynamics, set);
        this.apriori = new APriori(program, set.held, control.highestOrder);
        this.edge = new EdgeStep(program, set);
        this.models = Expansion.of(program, set.algebra, control.highestOrder);
        this.variations = Expansion.withVariations(program, new IntervalAlgebra(), control.highestOrder);
        this.modelSpare = set.algebra.allocate(1);
        this.intervalSpare = variations.algebra().allocate(1);
    }

    /** Starts anew, with the set's parameters; the guide bounds the rates' nodes over them. */
    void prepare(Valuation guide) {
        models.prepare(guide, set.parameterSlots);
        control.reset();
        implicit.prepare(guide);
    }

    /** Carries the set across a segment, unless it is told to give up; returns why not, if it does not. */
    Optional<Obstacle> cross(Segment segment, boolean backward, BooleanSupplier giveUp) {
        now = backward ? segment.end() : segment.start();
        Interval target = backward ? segment.start() : segment.end();
        shortestSteps = 0;
        edgeSteps = 0;
        for (int steps = 0; steps == 0 || !now.equals(target); steps++) {
            if (steps == MOST_STEPS || shortestSteps == MOST_SHORTEST_STEPS) {
                return Optional.of(new Obstacle(now.midpoint(), Obstacle.Kind.TOO_MANY_STEPS, 0));
            }
            int direction = backward ? -1 : 1;
            if (giveUp.getAsBoolean()
                    || !(stepImplicitly(segment, target, direction)
                            || step(segment, target, direction)
                            || leaveEdge(segment, target, direction))) {
                boolean undefined = apriori.undefinedLine >= 0 && !giveUp.getAsBoolean();
                Obstacle.Kind kind = undefined ? Obstacle.Kind.UNDEFINED : Obstacle.Kind.UNBOUNDED;
                return Optional.of(new Obstacle(now.midpoint(), kind, apriori.undefinedLine));
            }
        }
        return Optional.empty();
    }

    private boolean stepImplicitly(Segment segment, Interval target, int direction) {
        double remaining = Math.abs(target.midpoint() - now.midpoint());
        Optional<Interval> next = implicit.step(
                segment,
                now,
                direction * remaining,
                length -> end(target, direction, Math.max(length, 4 * Math.ulp(now.magnitude())), remaining));
        now = next.orElse(now);
        return next.isPresent();
    }

    private boolean step(Segment segment, Interval target, int direction) {
        Interval[] hull = set.hull();
        Interval[][] signals = segment.signals(now);
        int grade = apriori.startFrom(hull, set.parameters, signals);
        if (grade == Grade.PARTIAL) {
            return false;
        }
        double remaining = Math.abs(target.midpoint() - now.midpoint());
        double shortest = Math.max(4 * Math.ulp(now.magnitude()), 1e-15 * remaining);
        int order = grade == Grade.SMOOTH ? control.order(apriori, remaining) : control.highestOrder;
        double length = Math.min(remaining, control.length(apriori, order, grade == Grade.SMOOTH));
        for (int refinements = 0; ; ) {
            Interval next = end(target, direction, Math.max(length, shortest), remaining);
            boolean proved = apriori.enclose(next.subtract(now), segment.signals(now.hull(next)), order);
            double excess = proved ? control.excess(apriori, order) : Double.POSITIVE_INFINITY;
            if (length <= shortest || excess <= 1 || (proved && refinements == MOST_REFINEMENTS)) {
                shortestSteps += length <= shortest ? 1 : 0;
                control.accepted(
                        Math.max(length, shortest),
                        apriori.order < order ? 2 : TaylorStepControl.factor(excess, order),
                        next.equals(target));
                implicit.noteExplicitStep(length);
                return proved && commit(hull, signals, next);
            }
            boolean smooth = proved && apriori.order == order;
            if (smooth && order < control.highestOrder) {
                order = Math.min(order + 2, control.highestOrder);
            } else {
                length *= smooth ? TaylorStepControl.factor(excess, order) : 0.5;
                refinements += smooth ? 1 : 0;
            }
        }
    }

    private boolean leaveEdge(Segment segment, Interval target, int direction) {
        if (apriori.undefinedLine < 0 || edgeSteps++ == MOST_EDGE_STEPS) {
            return false;
        }
        double remaining = Math.abs(target.midpoint() - now.midpoint());
        Interval next =
                end(target, direction, Math.max(4 * Math.ulp(now.magnitude()), EDGE_SHARE * remaining), remaining);
        boolean taken = edge.take(next.subtract(now), segment.signals(now.hull(next))[0]);
        now = taken ? next : now;
        return taken;
    }

    /** Returns the end of a step: the target, or a double that is surely before it. */
    private Interval end(Interval target, int direction, double length, double remaining) {
        double end = now.midpoint() + direction * length;
        boolean before = direction > 0 ? end < target.lower() : end > target.upper();
        return before && length < remaining * (1 - 1e-9) ? Interval.of(end) : target;
    }

    private boolean commit(Interval[] hull, Interval[][] signals, Interval next) {
        Interval step = next.subtract(now);
        for (int state = 0; state < set.size; state++) {
            set.algebra.copy(models.state(state, 0), set.polynomials + state);
        }
        expand(models, signals);
        for (int state = 0; state < set.size; state++) {
            models.sum(set.next + state, state, apriori.order, step);
            set.algebra.set(modelSpare, apriori.remainder[state]);
            set.algebra.add(set.next + state, set.next + state, modelSpare);
        }
        if (!set.accept(jacobian(hull, signals, step))) {
            return false;
        }
        now = next;
        return true;
    }

    private IntervalMatrix jacobian(Interval[] hull, Interval[][] signals, Interval step) {
        Algebra algebra = variations.algebra();
        int size = set.size;
        for (int row = 0; row < size; row++) {
            algebra.set(variations.state(row, 0), hull[row]);
            for (int column = 0; column < size; column++) {
                algebra.set(variations.state(size + row * size + column, 0), Interval.of(row == column ? 1 : 0));
            }
        }
        expand(variations, signals);
        return IntervalMatrix.of(size, entry -> {
            variations.sum(intervalSpare, size + entry, apriori.order, step);
            return algebra.range(intervalSpare);
        });
    }

    private void expand(Expansion expansion, Interval[][] signals) {
        if (apriori.order > 1) {
            expansion.begin(apriori.startValues, apriori.choices, signals);
        }
        for (int order = 1; order < apriori.order; order++) {
            expansion.advance(order);
        }
    }
}
