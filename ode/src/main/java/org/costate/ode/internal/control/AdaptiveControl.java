package org.costate.ode.internal.control;

import java.util.List;
import org.costate.core.internal.text.Numbers;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.scheme.EmbeddedStepper;
import org.costate.ode.internal.scheme.ErrorScale;
import org.costate.ode.internal.scheme.Stepper;

/**
 * Chooses steps by their estimated error. Given two steppers, it also moves to the stiff one when stability rather than
 * accuracy holds the explicit one back, and returns when that is over. Every choice depends on this run alone, so the
 * cost is a function of the parameters and of nothing that was evaluated before.
 */
final class AdaptiveControl implements StepControl {
    private static final double SAFETY = 0.87;
    private static final double MOST_GROWTH = 6;
    /** An error this far below what is allowed would let a step grow by the most. */
    private static final double NEGLIGIBLE = 1e-5;

    private static final double MOST_SHRINKING = 0.1;
    /** Dormand and Prince's method is stable up to 3.3, but a stiff mode spoils its accuracy well before. */
    private static final double STIFF = 1.5;

    /** A mode that its steps resolve has hλ near 4 times the fifth root of the tolerance. Well above, it only holds them back. */
    private static final double SLAVED = 25;

    private static final int EVIDENCE = 15;
    private static final int MOST_PATIENCE = 1000;
    /** An implicit step costs several explicit ones, so the change must save many. */
    private static final double FEWEST_STEPS_TO_STOP = 5;

    private static final double FEWEST_STEPS_LEFT = 100;

    private final List<EmbeddedStepper> steppers;
    private final Context context;
    private final Formula rates;
    private final ErrorScale scale;
    private final Probe probe;
    private final FloorWatch floorWatch;
    private final Poles poles;
    private final double[] error;
    private final double span;

    private double proposal;
    private double suspect;
    private int chosen;
    private EmbeddedStepper stepper;
    private double exponent;
    private int evidence;

    /** How much evidence a change to the stiff scheme needs. It grows with each return, so that vain tries stay few. */
    private int patience;

    /**
     * Creates a control.
     *
     * @param steppers one, or the explicit and then the stiff one
     */
    AdaptiveControl(
            List<EmbeddedStepper> steppers,
            Context context,
            Formula rates,
            ErrorScale scale,
            Probe probe,
            FloorWatch floorWatch,
            Poles poles) {
        this.floorWatch = floorWatch;
        this.poles = poles;
        this.steppers = steppers;
        this.context = context;
        this.rates = rates;
        this.scale = scale;
        this.probe = probe;
        error = new double[rates.size()];
        stepper = steppers.get(0);
        span = context.grid().span();
    }

    @Override
    public List<Stepper> steppers() {
        return List.copyOf(steppers);
    }

    @Override
    public EmbeddedStepper stepper() {
        return stepper;
    }

    @Override
    public void forget() {
        floorWatch.forget();
    }

    @Override
    public boolean rejectsStep(double time, double[] state) {
        return floorWatch.rejectsStep(time, state);
    }

    @Override
    public boolean rejectsRun() {
        return floorWatch.rejectsRun();
    }

    @Override
    public void jumped(double time, double[] state) {
        scale.accept(state);
    }

    private void choose(int index) {
        chosen = index;
        stepper = steppers.get(index);
        exponent = 1.0 / stepper.errorOrder();
        evidence = 0;
    }

    @Override
    public void start(double[] state) {
        floorWatch.start(context.grid().stop(0), state);
        choose(0);
        patience = EVIDENCE;
        scale.relax(context.looseTolerance());
        suspect = Math.min(STIFF, SLAVED * Math.pow(scale.tolerance(), exponent));
        scale.start(state);
        rates.evaluate(state, error);
        probe.start(error);
        // The first step changes no state by more than a few hundredths. If nothing tells how fast, it is cautious.
        proposal = Double.POSITIVE_INFINITY;
        for (int i = 0; i < state.length; i++) {
            if (state[i] != 0 && error[i] != 0) {
                proposal = Math.min(proposal, 0.05 * Math.abs(state[i] / error[i]));
            }
        }
        proposal = proposal < span ? Math.max(proposal, 1e-9 * span) : 1e-3 * span;
    }

    @Override
    public double advance(double from, double limit, double[] state, double[] next) {
        if (evidence >= (chosen == 0 ? patience : EVIDENCE)) {
            patience *= chosen == 1 && patience < MOST_PATIENCE ? 2 : 1;
            choose(1 - chosen);
        }
        double shortest = Math.max(8 * Math.ulp(from), 1e-30 * span);
        for (double growth = MOST_GROWTH; ; growth = 1) {
            double to = end(from, limit, Math.max(proposal, shortest));
            double norm = attempt(from, to, state, next);
            boolean isShortest = to - from <= 2 * shortest;
            // A jump of time that rounding cannot split, or the first rise of a model that is all zeros, has no scale.
            boolean unmeasurable = (isShortest && to == limit)
                    || ((scale.isBlank() || probe.isBlank())
                            && to - from <= Math.max(2 * shortest, 1e-10 * (limit - from)));
            if (norm <= 1 || (unmeasurable && !Double.isNaN(norm))) {
                accept(to - from, Math.min(norm, 1), growth, next);
                weighStiffness(from, to, limit);
                return to;
            }
            if (isShortest) {
                changeCourse(from, state);
                proposal = limit - from;
            } else {
                proposal = (to - from) * (Double.isNaN(norm) ? 0.25 : Math.max(MOST_SHRINKING, factor(norm)));
            }
        }
    }

    /** Cuts the way to the limit into equal steps, so that no sliver is left. */
    private static double end(double from, double limit, double length) {
        double way = limit - from;
        return way <= 1.02 * length ? limit : from + way / Math.max(2, Math.ceil(way / length - 0.02));
    }

    /** Returns the error of a step relative to what is allowed, or NaN if it fails. */
    private double attempt(double from, double to, double[] state, double[] next) {

        if (!stepper.step(from, to, state, next) || poles.lieBetween(state, next)) {
            return Double.NaN;
        }
        stepper.error(error);
        double norm = scale.norm(error, state, next);
        return norm <= 1 ? Math.max(norm, probe.attempt(stepper)) : norm;
    }

    private void accept(double length, double norm, double growth, double[] next) {
        scale.accept(next);
        probe.accept();
        // A step that a limit cut short says nothing against the longer one that was proposed.
        if (norm > NEGLIGIBLE || length * growth > proposal) {
            proposal = Math.min(length * factor(norm), Math.max(proposal, length * growth));
        }
    }

    /** A double's bits are nearly its logarithm, which gives the root to 4% in a fraction of the time of a small step. */
    private double factor(double norm) {
        long one = Double.doubleToRawLongBits(1);
        return SAFETY * Double.longBitsToDouble(one - (long) ((Double.doubleToRawLongBits(norm) - one) * exponent));
    }

    private void weighStiffness(double from, double to, double limit) {
        if (steppers.size() == 1) {
            return;
        }
        double length = to - from;
        double left = context.grid().stop(context.grid().size() - 1) - to;
        if (chosen == 1) {
            evidence = stepper.stiffness() < STIFF ? evidence + 1 : 0;
        } else if (limit - from > FEWEST_STEPS_TO_STOP * length && left > FEWEST_STEPS_LEFT * length) {
            evidence = stepper.stiffness() > suspect ? evidence + 1 : Math.max(0, evidence - 1);
        }
    }

    /** When no step is short enough: gives up the probe, or else the explicit scheme, or else the run. */
    private void changeCourse(double time, double[] state) {
        if (probe.abandon()) {
            return;
        }
        if (chosen + 1 < steppers.size()) {
            choose(chosen + 1);
            return;
        }
        throw Failures.ofStep(
                context.model(),
                stepper(),
                state,
                "the solution blows up, or changes too fast to follow, at t = " + Numbers.brief(time),
                "start from other values, or narrow the bounds. If a state runs out under a root or a power, write max(x, 0) for it there");
    }

    @Override
    public Runnable checkpoint() {
        double savedProposal = proposal;
        int savedChoice = chosen;
        int savedEvidence = evidence;
        int savedPatience = patience;
        ErrorScale savedScale = scale.copy();
        Runnable savedProbe = probe.checkpoint();
        return () -> {
            proposal = savedProposal;
            choose(savedChoice);
            patience = savedPatience;
            evidence = savedEvidence;
            scale.copyFrom(savedScale);
            savedProbe.run();
        };
    }
}
