package org.costate.interval.internal.estimation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.flow.CooperativeFlow;
import org.costate.interval.internal.flow.Obstacle;
import org.costate.interval.internal.inclusion.Contractor;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.problem.BoundedMeasurement;
import org.costate.interval.internal.problem.Jump;
import org.costate.interval.internal.taylor.TaylorModel;
import org.jspecify.annotations.Nullable;

/** What is known of the trajectories from one box of parameters that agree with the data, and the passes that narrow it. */
final class Sweep {
    /** A flow starts anew from the box once what is not linear in it is this many times wider than the box. */
    private static final double STALE = 1.2;

    private final SweepWorkspace tools;
    private final SweepPlan plan;
    private final Interval[] parameters;
    private final Interval[][] known;
    private final double[][] slack;
    private final double[] curvature;
    private PolytopeWindow stretch;
    private int reached;

    /** No trajectory that agrees with the measurements gets past this instant. */
    private int last;

    private boolean firstPass = true;
    private boolean extinct;
    private @Nullable Obstacle obstacle;
    private @Nullable BoundedMeasurement culprit;

    Sweep(SweepWorkspace tools, Interval[] parameters) {
        this.tools = tools;
        this.plan = tools.plan;
        this.parameters = parameters.clone();
        this.known = new Interval[plan.schedule().size()][plan.states()];
        this.slack = new double[known.length][plan.states()];
        this.last = known.length - 1;
        this.curvature = new double[parameters.length];
        this.stretch = new PolytopeWindow(tools.first, parameters);
        Arrays.stream(known).forEach(box -> Arrays.fill(box, Interval.ENTIRE));
    }

    /** Begins with crude bounds, which stand wherever the Taylor models of wide ranges fail. */
    void outline(CooperativeFlow crude, BooleanSupplier stop) {
        boolean going = crude.start(parameters.clone());
        for (int at = 0; going; at++) {
            Interval[] box = crude.box();
            // The parameters stay as they are, since no instant may learn from a later measurement.
            if (!plan.readingsAt(at).stream()
                            .allMatch(reading -> tools.observations
                                    .get(reading.observation())
                                    .contract(parameters.clone(), reading.signals(), box, reading.allowed()))
                    || !crude.narrow(box)) {
                culprit = plan.readingsAt(at).get(0);
                last = at - 1;
                Arrays.stream(known, plan.smoothing() ? 0 : at, known.length)
                        .forEach(none -> Arrays.fill(none, Interval.EMPTY));
                extinct = plan.smoothing() || at == 0;
                return;
            }
            known[at] = crude.box();
            slack[at] = Arrays.stream(known[at]).mapToDouble(Interval::width).toArray();
            going = at + 1 < known.length && !stop.getAsBoolean() && crude.advance(plan.schedule(), at);
        }
    }

    void forward() {
        if (extinct || !narrowByInitialValues()) {
            return;
        }
        stretch = new PolytopeWindow(tools.first, parameters);
        obstacle =
                tools.first.start(parameters, plan.experiment().data().start()).orElse(null);
        if (obstacle == null) {
            pass(0, 1);
        }
        firstPass = false;
    }

    void backward() {
        if (!extinct && reached > 1) {
            restart(reached - 1);
            pass(reached - 1, -1);
        }
    }

    /** Takes what is known of the first instant back to the parameters, before any polynomial is built on them. */
    private boolean narrowByInitialValues() {
        if (tools.initialValues.isEmpty()) {
            return true;
        }
        boolean left = correct(0, known[0]);
        for (int state = 0; left && state < plan.states(); state++) {
            left = tools.initialValues.get(state).contract(parameters, Valuation.NONE, Valuation.NONE, known[0][state]);
        }
        return left || dieAt(0);
    }

    private void pass(int from, int direction) {
        boolean going = visit(from);
        for (int at = from; going && at + direction >= 0 && at + direction <= last; at += direction) {
            if (isStale(at) && !renew(at)) {
                return;
            }
            going = (direction > 0 ? advance(at) : retreat(at)) && visit(at + direction);
        }
        if (!extinct) {
            endStretch(reached - 1);
        }
    }

    /** Goes to the next instant. Where measurements have narrowed the box, a fresh start from it may get further. */
    private boolean advance(int at) {
        Optional<Obstacle> met = stretch.flow.advance(plan.schedule(), at);
        if (met.isPresent()) {
            noteCurvature(states());
            if (plan.schedule().firstReading(at + 1) > 0 && renew(at)) {
                met = stretch.flow.advance(plan.schedule(), at);
            }
            obstacle = met.orElse(null);
        }
        return met.isEmpty() && !extinct;
    }

    /** Goes to the instant before. An event has no inverse, so its right sides contract the box that led to it. */
    private boolean retreat(int at) {
        Jump jump = plan.schedule().jumpAfter(at - 1);
        if (jump == null) {
            return stretch.flow.cross(plan.schedule().after(at - 1), true).isEmpty();
        }
        if (!endStretch(at)) {
            return false;
        }
        int[] targets = plan.experiment().model().events().get(jump.event()).targets();
        Interval[] before = known[at - 1];
        Interval[] unchanged = known[at].clone();
        Arrays.stream(targets).forEach(state -> unchanged[state] = Interval.ENTIRE);
        Arrays.setAll(before, state -> before[state].intersect(unchanged[state]));
        boolean left = Arrays.stream(before).noneMatch(Interval::isEmpty);
        for (int index = 0; left && index < targets.length; index++) {
            Contractor value = tools.events.get(jump.event()).get(index);
            left = value.contract(parameters, jump.signals(), before, known[at][targets[index]]);
        }
        if (!left) {
            return dieAt(at);
        }
        restart(at - 1);
        return true;
    }

    /** Starts anew from the box of an instant, and tells whether any trajectory is left to follow. */
    private boolean renew(int at) {
        if (endStretch(at)) {
            restart(at);
        }
        return !extinct;
    }

    private void restart(int at) {
        tools.restarted().restart(parameters, known[at]);
        stretch = new PolytopeWindow(tools.restarted(), parameters);
    }

    private boolean endStretch(int at) {
        return stretch.narrowVisited(parameters) || dieAt(at);
    }

    private boolean isStale(int at) {
        boolean corrected = !firstPass || !plan.readingsAt(at).isEmpty();
        for (int state = 0; corrected && state < plan.states(); state++) {
            Interval side = known[at][state];
            if (stretch.flow.state(state).intercept().width()
                    > STALE * side.width() + 1e-12 * side.magnitude() + 1e-200) {
                return true;
            }
        }
        return false;
    }

    private List<TaylorModel> states() {
        return IntStream.range(0, plan.states()).mapToObj(stretch.flow::state).toList();
    }

    /** Narrows the box of an instant by the prediction, and both by the measurements there. */
    private boolean visit(int at) {
        Interval[] box = known[at];
        Interval[] predicted = stretch.flow.box();
        List<TaylorModel> states = states();
        boolean left = true;
        for (int state = 0; state < box.length; state++) {
            left &= firstPass || stretch.cut(states.get(state), box[state]);
            box[state] = box[state].intersect(predicted[state]);
        }
        left = left && cutByReadings(at);
        boolean wanted = plan.isOutput(at) || !plan.readingsAt(at).isEmpty();
        for (int state = 0; left && wanted && state < box.length; state++) {
            TaylorModel model = states.get(state);
            box[state] = box[state].intersect(model.tightRange()).intersect(stretch.bound(model));
            slack[at][state] = plan.experiment().readings().isEmpty()
                    ? 2 * model.radius()
                    : model.intercept().width();
        }
        if (!left || Arrays.stream(box).anyMatch(Interval::isEmpty) || !correct(at, box)) {
            return dieAt(at);
        }
        stretch.flow.narrow(box);
        reached = Math.max(reached, at + 1);
        noteCurvature(states);
        if (plan.smoothing() && wanted) {
            stretch.remember(box, states);
        }
        return true;
    }

    private boolean cutByReadings(int at) {
        List<BoundedMeasurement> readings = plan.readingsAt(at);
        if (!readings.isEmpty()) {
            stretch.flow.observe(readings.get(0).signals());
        }
        for (BoundedMeasurement reading : readings) {
            TaylorModel model = stretch.flow.observedModel(reading.observation());
            if (model != null && !stretch.cut(model, reading.allowed())) {
                culprit = reading;
                return false;
            }
        }
        return true;
    }

    /** Intersects a box with the preimage of each measurement's interval. */
    private boolean correct(int at, Interval[] box) {
        for (BoundedMeasurement reading : plan.readingsAt(at)) {
            if (!tools.observations
                    .get(reading.observation())
                    .contract(parameters, reading.signals(), box, reading.allowed())) {
                culprit = reading;
                return false;
            }
        }
        return true;
    }

    private void noteCurvature(List<TaylorModel> states) {
        int[] varying = stretch.flow.varying();
        for (TaylorModel state : states) {
            double spread = state.spread();
            for (int variable = 0; spread > 0 && Double.isFinite(spread) && variable < varying.length; variable++) {
                curvature[varying[variable]] += state.curvature(variable) / spread;
            }
        }
    }

    /** Notes that no trajectory agrees with the measurements up to an instant, or with all when smoothing. */
    private boolean dieAt(int at) {
        extinct = true;
        obstacle = null;
        int last = plan.schedule().firstReading(at + 1) - 1;
        culprit = culprit == null && last >= 0 ? plan.experiment().readings().get(last) : culprit;
        for (int instant = plan.smoothing() ? 0 : at; instant < known.length; instant++) {
            Arrays.fill(known[instant], Interval.EMPTY);
        }
        return false;
    }

    double[] widths() {
        return Arrays.stream(known)
                .flatMap(Arrays::stream)
                .mapToDouble(Interval::width)
                .toArray();
    }

    PartialTube partialTube(Interval[] given) {
        return new PartialTube(
                given,
                Arrays.stream(plan.outputs()).mapToObj(at -> known[at]).toArray(Interval[][]::new),
                Arrays.stream(plan.outputs()).mapToObj(at -> slack[at]).toArray(double[][]::new),
                curvature,
                obstacle,
                culprit);
    }
}
