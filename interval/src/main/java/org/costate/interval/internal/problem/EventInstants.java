package org.costate.interval.internal.problem;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import org.costate.core.InputException;
import org.costate.core.internal.model.Event;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Trigger;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Decimals;
import org.costate.interval.internal.inclusion.IntervalProgram;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * Works out when the events of an experiment run. Arithmetic on decimals is done in decimals, so that the third
 * repetition of {@code every 0.1} falls on a measurement at 0.3. Any other instant is only enclosed.
 */
final class EventInstants {
    private static final int MOST_RUNS = 200_000;
    private static final MathContext PRECISE = new MathContext(60);

    private final EnclosedExperiment experiment;
    private final ModelDefinition model;

    /** Equal formulas become one node of this graph. */
    private final Graph graph = new Graph();

    /** A number that is known before the run. It has a decimal if it is made of decimals by arithmetic alone. */
    private record Known(
            int node, Interval enclosure, @Nullable BigDecimal decimal) {}

    EventInstants(EnclosedExperiment experiment) {
        this.experiment = experiment;
        this.model = experiment.model();
    }

    /** Returns the instants at which an event runs from the start to an end, both included. */
    List<Moment> of(Event event, Moment start, Moment end) {
        Trigger.At at = (Trigger.At) event.trigger();
        Known first = known(at.instant(), event);
        Known period = at.period() == null ? null : known(at.period(), event);
        Moment until = at.until() == null ? null : moment(known(at.until(), event));
        List<Moment> runs = new ArrayList<>();
        long from = period == null
                ? 0
                : passedOver(event, first, period, start.enclosure().hull(end.enclosure()));
        for (long count = from; count == 0 || period != null; count++) {
            Moment moment = count == 0 || period == null ? moment(first) : repetition(first, period, count);
            if ((until != null && isBefore(until, moment, event)) || isBefore(end, moment, event)) {
                break;
            }
            if (!isBefore(moment, start, event)) {
                runs.add(moment);
            }
            if (count - from > MOST_RUNS) {
                throw refusal(event, "an event that runs more than " + MOST_RUNS + " times; give a longer period");
            }
        }
        return runs;
    }

    /** Returns a number of repetitions that surely come before a span. */
    private long passedOver(Event event, Known first, Known period, Interval span) {
        double count = span.subtract(first.enclosure).divide(period.enclosure).lower() - 1;
        if (!(period.enclosure.lower() > 0 && count < 1e15)) {
            throw refusal(event, "a period of " + period.enclosure + "; give a longer one after `every`");
        }
        return (long) Math.max(0, count);
    }

    private boolean isBefore(Moment one, Moment other, Event event) {
        requireOrder(one, other, event);
        return one.time() < other.time();
    }

    /** Refuses an event if one of two instants is its own, and their order is in doubt. */
    void requireOrder(Moment one, Moment other, Event event) {
        if (one.isInDoubt(other)) {
            throw refusal(
                    event,
                    "this event near t = " + Numbers.exact(one.time()) + ", where only rounding says whether it comes"
                            + " before or after another instant: that of the data, an output, an event or its own"
                            + " `until`. Write both as the same decimal, or move them apart");
        }
    }

    private Moment moment(Known known) {
        if (known.decimal != null || graph.operation(known.node) == Operation.CONSTANT) {
            return Moment.nearest(known.decimal == null ? graph.value(known.node) : known.decimal.doubleValue());
        }
        return new Moment(known.enclosure.midpoint(), known.enclosure, List.of((long) known.node));
    }

    private static Moment repetition(Known first, Known period, long count) {
        if (first.decimal != null && period.decimal != null) {
            return Moment.nearest(first.decimal
                    .add(period.decimal.multiply(BigDecimal.valueOf(count)))
                    .doubleValue());
        }
        Interval enclosure = first.enclosure.add(period.enclosure.multiply(Interval.of((double) count)));
        return new Moment(enclosure.midpoint(), enclosure, List.of((long) first.node, (long) period.node, count));
    }

    private Known known(Tape formula, Event event) {
        int[] unknown = ParameterRanges.varyingIn(model, formula);
        if (unknown.length > 0) {
            String name = model.slots().get(unknown[0]).name();
            throw refusal(
                    event,
                    "an event whose instant depends on " + name + ", which is not known; hold it at a value with "
                            + Setting.FIX);
        }
        int node = graph.call(formula, this::typed)[0];
        Tape alone = graph.tape(node);
        Interval enclosure = IntervalProgram.evaluate(alone, experiment.parameters())[0];
        if (!enclosure.isBounded()) {
            throw refusal(event, "an event whose instant is not proved to be finite; write it as a number");
        }
        BigDecimal[] decimals = new BigDecimal[alone.size()];
        for (int part = 0; part < decimals.length; part++) {
            decimals[part] = decimal(alone, part, decimals);
        }
        return new Known(node, enclosure, decimals[alone.result(0)]);
    }

    /** The only signal that an instant reads is t, which stands for the initial instant. */
    private int typed(Port port, int index) {
        Tape typed = port == Port.SIGNAL ? experiment.typedStart() : experiment.typed(index);
        return typed == null ? graph.load(port, index) : graph.call(typed, this::typed)[0];
    }

    private static @Nullable BigDecimal decimal(Tape tape, int node, @Nullable BigDecimal[] earlier) {
        Operation operation = tape.operation(node);
        if (operation.arity() == 0) {
            return operation == Operation.CONSTANT ? Decimals.shortDecimal(tape.value(node)) : null;
        }
        BigDecimal a = earlier[tape.operand(node, 0)];
        BigDecimal b = earlier[tape.operand(node, operation.arity() - 1)];
        if (a == null || b == null) {
            return null;
        }
        return switch (operation) {
            case ADD -> a.add(b, PRECISE);
            case SUBTRACT -> a.subtract(b, PRECISE);
            case MULTIPLY -> a.multiply(b, PRECISE);
            case DIVIDE -> b.signum() == 0 ? null : a.divide(b, PRECISE);
            case NEGATE -> a.negate();
            case MIN -> a.min(b);
            case MAX -> a.max(b);
            default -> null;
        };
    }

    private InputException refusal(Event event, String what) {
        return model.text().error(event.line(), "guaranteed methods cannot take " + what);
    }
}
