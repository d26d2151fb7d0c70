package org.costate.ode.internal.control;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.costate.core.internal.text.Numbers;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.multistep.Bdf;
import org.costate.ode.internal.scheme.EmbeddedStepper;
import org.costate.ode.internal.scheme.ErrorScale;
import org.costate.ode.internal.scheme.Stepper;
import org.jspecify.annotations.Nullable;

/**
 * Takes the longest steps that are accurate, resolved and stable. A step is accurate if the estimated error of the states
 * is within the tolerance, and that of a {@link TangentControl tangent} where the states hide it. It is {@link ResolutionCheck
 * resolved} if no pulse or pole can lie between its stages. It is stable if it lets no perturbation grow that should decay:
 * a fast mode at rest has no error, but the derivatives would explode along it.
 *
 * <p>Every choice depends on this run alone, so the cost is a function of the parameters and of nothing before.
 */
final class AdaptiveControl implements StepControl {
    /** The usual limits on the change of a step's length; see Hairer, Nørsett and Wanner, section II.4. */
    private static final double SAFETY = 0.87;

    private static final double MOST_GROWTH = 6;
    private static final double MOST_SHRINKING = 0.1;
    /** An error this far below what is allowed would let a step grow by the most. */
    private static final double NEGLIGIBLE = 1e-5;
    /** The error that stands for a front or an instability. It about halves the step. */
    private static final double REFUSED = 16;
    /** Shares of a scheme's limit of stability: what a step may reach, and where Dormand and Prince's still damps well. */
    private static final double MOST_REACH = 0.985;

    private static final double AIMED_REACH = 0.91;

    /** Down to which fraction of its peak a state is resolved, and the same where ratios are compared. */
    private static final double SHARE_OF_PEAK = 1e-3;

    private static final double SHARE_OF_PEAK_FOR_RATIOS = 1e-12;

    /** The pieces of a multistep curve are short and cheap, so the fastest mode is looked at less often. */
    private static final int PIECES_PER_LOOK = 24;

    /** From this reach on, explicit steps are so far from paying that it is looked at rarely. */
    private static final double VERY_STIFF = 100;

    private final Method method;
    private final Dynamics dynamics;
    private final Context context;
    private final Formula rates;
    private final ErrorScale scale;
    private final SchemeChoice choice;
    private final AbsoluteTolerance floors;
    private final Amplification amplification;
    private final TangentControl tangent;
    private final ResolutionCheck resolution;
    private final SpectralBound spectrum;
    private final boolean watchesSpectrum;
    private final double[] error;
    private final double span;

    /** The multistep method, which is made when a run first turns stiff, and the same once this run has. */
    private @Nullable BdfControl made;

    private @Nullable BdfControl bdf;

    /** The stepper of the last step, and the one-step method that is chosen. */
    private Stepper last;

    private List<Stepper> everyStepper;
    private EmbeddedStepper stepper;
    private double exponent;
    private double stable;
    private boolean isExplicit;
    /** The length of the last step, and that proposed for the next. */
    private double length;

    private double proposal;
    /** The rate of the fastest mode at the present state, and at the end of the last attempt. */
    private double fastest;

    private double nextFastest;

    /**
     * Creates a control.
     *
     * @param steppers one, or the explicit and then the stiff one
     */
    AdaptiveControl(
            List<EmbeddedStepper> steppers,
            Method method,
            Context context,
            Formula rates,
            ErrorScale scale,
            TangentControl tangent) {
        dynamics = method.dynamics();
        Ratios ratios = method.ratios();
        this.context = context;
        this.rates = rates;
        this.scale = scale;
        this.tangent = tangent;
        this.method = method;
        choice = new SchemeChoice(steppers, method, context);
        floors = new AbsoluteTolerance(
                scale,
                ratios.any() ? SHARE_OF_PEAK_FOR_RATIOS : SHARE_OF_PEAK,
                rates.size() <= AbsoluteTolerance.MOST_STATES_JUDGED_APART);
        floors.fix(method.stepping());
        amplification = new Amplification(context, rates, floors, ratios.logarithms());
        resolution = new ResolutionCheck(dynamics, context);
        spectrum = new SpectralBound(dynamics, context);
        watchesSpectrum = choice.hasExplicit();
        error = new double[rates.size()];
        stepper = steppers.get(0);
        last = stepper;
        everyStepper = List.copyOf(steppers);
        span = context.grid().span();
    }

    @Override
    public List<Stepper> steppers() {
        return everyStepper;
    }

    @Override
    public Stepper stepper() {
        return last;
    }

    @Override
    public void forget() {
        floors.forget();
        tangent.forget();
    }

    @Override
    public void start(double[] state) {
        scale.relax(context.settings().looseTolerance());
        choice.start(scale.tolerance());
        bdf = null;
        takeChosen();
        last = stepper;
        Arrays.fill(error, AbsoluteTolerance.guess(state));
        floors.start(state, error);
        amplification.start(state);
        spectrum.start();
        proposal = firstLength(state);
        tangent.start(state, error);
        fastest = fastestAt(context.time(), state, proposal);
    }

    @Override
    public void jumped(double time, double[] state) {
        floors.accept(state);
        amplification.jumped(state);
        proposal = Math.min(proposal, firstLength(state));
        spectrum.jumped();
        if (bdf != null) {
            bdf.endStretch();
        }
        fastest = fastestAt(time, state, proposal);
    }

    /** A first step changes no state by more than a few hundredths. If nothing tells how fast, it is cautious. */
    private double firstLength(double[] state) {
        rates.evaluate(state, error);
        double first = Double.POSITIVE_INFINITY;
        for (int i = 0; i < state.length; i++) {
            if (state[i] != 0 && error[i] != 0) {
                first = Math.min(first, 0.05 * Math.abs(state[i] / error[i]));
            }
        }
        return first < span ? Math.max(first, 1e-9 * span) : 1e-3 * span;
    }

    private double fastestAt(double time, double[] state, double step) {
        double most = MOST_REACH * stable;
        return watchesSpectrum ? spectrum.at(time, state, step, choice.resolvedReach(), most) : 0;
    }

    private void takeChosen() {
        stepper = choice.chosen();
        exponent = 1.0 / stepper.errorOrder();
        stable = stepper.stabilityLimit();
        isExplicit = Double.isFinite(stable);
        if (!isExplicit && bdf == null && method.takesBdf()) {
            if (made == null) {
                made = new BdfControl(new Bdf(dynamics, context, rates, scale), method, context, tangent, resolution);
                everyStepper = Stream.concat(everyStepper.stream(), Stream.of(made.stepper()))
                        .toList();
            }
            bdf = made;
            bdf.start();
        }
    }

    @Override
    public double advance(double from, double limit, double[] state, double[] next) {
        if (stepper != choice.chosen()) {
            takeChosen();
        }
        double shortest = Math.max(8 * Math.ulp(from), 1e-30 * span);
        BdfControl curve = bdf;
        if (curve != null) {
            if (curve.isAhead(from) || (!isExplicit && extend(curve, from, limit, state, shortest))) {
                double to = Math.min(limit, curve.stepper().reached());
                last = curve.stepper();
                last.step(from, to, state, next);
                return to;
            }
            curve.yieldStep();
        }
        double to = stepOnce(from, limit, state, next, shortest);
        last = stepper;
        return to;
    }

    private boolean extend(BdfControl curve, double from, double limit, double[] state, double shortest) {
        if (!curve.extend(from, limit, state, proposal, shortest)) {
            return false;
        }
        Bdf extended = curve.stepper();
        length = curve.length();
        proposal = length;
        floors.accept(extended.latest());
        int pause = length * fastest > VERY_STIFF ? 8 * PIECES_PER_LOOK : PIECES_PER_LOOK;
        if (watchesSpectrum && curve.pieces() % pause == 0) {
            spectrum.jumped();
            fastest = fastestAt(extended.reached(), extended.latest(), length);
            choice.weighPieces(pause, length * fastest);
        }
        return true;
    }

    private double stepOnce(double from, double limit, double[] state, double[] next, double shortest) {
        for (double growth = MOST_GROWTH; ; growth = 1) {
            proposal = proposal * fastest > AIMED_REACH * stable ? AIMED_REACH * stable / fastest : proposal;
            double to = end(from, limit, Math.max(proposal, shortest));
            boolean isShortest = to - from <= 2 * shortest;
            // A jump of time that rounding cannot split has no scale, and nor has the first rise of a model that is all
            // zeros.
            boolean isUnmeasurable = (isShortest && to == limit)
                    || (to - from <= Math.max(2 * shortest, 1e-10 * (limit - from)) && isZero(state));
            double norm = stepper.step(from, to, state, next) ? errorOf(state, next, isUnmeasurable) : Double.NaN;
            if (isShortest && norm > 1 && !isUnmeasurable && isFirstRise(state, next)) {
                norm = errorOf(state, next, true);
            }
            norm = norm <= 1 ? Math.max(norm, refusal(from, to, state, next, isShortest)) : norm;
            if (norm <= 1) {
                accept(from, to, norm, growth, next);
                return to;
            }
            context.work().countRejection();
            if (Double.isNaN(norm) && !dynamics.slides() && dynamics.hasEdges()) {
                Failures.requireClearOfEdges(dynamics, context, rates, from, state);
            }
            if (isShortest) {
                changeCourse(from, to, state);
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

    /**
     * Tells whether a step fails only on states that are still below their first guess. One that leaves zero late in a run
     * cannot be followed in relative terms, for t has too few digits there.
     */
    private boolean isFirstRise(double[] state, double[] next) {
        stepper.error(error);
        return scale.norm(error, state, next) > 1 && floors.unlowered(() -> scale.norm(error, state, next)) <= 1;
    }

    private static boolean isZero(double[] state) {
        return Arrays.stream(state).allMatch(value -> value == 0);
    }

    /** Returns the error of the step just taken, relative to what is allowed. */
    private double errorOf(double[] state, double[] next, boolean isUnmeasurable) {
        stepper.error(error);
        double norm = scale.norm(error, state, next);
        norm = norm <= 1 || isUnmeasurable ? Math.max(norm, tangent.attempt(stepper)) : norm;
        return isUnmeasurable ? Math.min(norm, 1) : norm;
    }

    /** Returns 0 if an accurate step is also resolved and stable, or as much so as it can be. */
    private double refusal(double from, double to, double[] state, double[] next, boolean isShortest) {
        ResolutionCheck.Verdict verdict = resolution.judge(from, to, state, next);
        if (verdict == ResolutionCheck.Verdict.POLE) {
            return Double.NaN;
        }
        if (verdict == ResolutionCheck.Verdict.FRONT && !isShortest) {
            return REFUSED;
        }
        nextFastest = fastestAt(to, next, to - from);
        boolean isUnstable = (to - from) * nextFastest > MOST_REACH * stable;
        return isUnstable && (!isShortest || choice.canStiffen()) ? REFUSED : 0;
    }

    private void accept(double from, double to, double norm, double growth, double[] next) {
        length = to - from;
        floors.accept(next);
        tangent.accept(next);
        fastest = nextFastest;
        choice.weigh(from, to, length * fastest);
        // A step that a limit cut short says nothing against the longer one that was proposed.
        if (norm > NEGLIGIBLE || length * growth > proposal) {
            proposal = Math.min(length * factor(norm), Math.max(proposal, length * growth));
        }
    }

    private double factor(double norm) {
        return SAFETY * inverseRoot(norm, exponent);
    }

    /** A double's bits are nearly its logarithm, which gives the root to 4% in a fraction of the time of a small step. */
    static double inverseRoot(double norm, double exponent) {
        long one = Double.doubleToRawLongBits(1);
        return Double.longBitsToDouble(one - (long) ((Double.doubleToRawLongBits(norm) - one) * exponent));
    }

    /** When no step is short enough: gives up the tangent, or else the explicit scheme, or else the run. */
    private void changeCourse(double time, double to, double[] state) {
        if (tangent.giveUp()) {
            return;
        }
        if (choice.canStiffen()) {
            choice.stiffen(AIMED_REACH * stable);
            takeChosen();
            return;
        }
        Fault fault = stepper.fault();
        throw Failures.of(
                context.model(),
                fault == null ? Failures.ahead(context, rates, time, to - time, state) : fault,
                state,
                "the solution blows up, or changes too fast to follow, at t = " + Numbers.brief(time),
                "start from other values, or narrow the bounds. If a state runs out under a root or a power, write max(x, 0) for it there");
    }

    @Override
    public boolean rejectsStep(double time, double[] state) {
        return floors.rejectsStep()
                || tangent.rejectsStep()
                || (isLookedAt() && amplification.rejectsStep(time, state, isExplicit ? 0 : length));
    }

    private boolean isLookedAt() {
        return !floors.isFixed() && (bdf == null || !last.equals(bdf.stepper()) || bdf.deservesLook());
    }

    @Override
    public boolean rejectsRun() {
        return floors.rejectsRun() || tangent.rejectsRun();
    }

    @Override
    public Runnable checkpoint() {
        double savedProposal = proposal;
        double savedFastest = fastest;
        BdfControl savedBdf = bdf;
        List<Runnable> parts = List.of(
                savedBdf == null ? () -> {} : savedBdf.checkpoint(),
                choice.checkpoint(),
                floors.checkpoint(),
                tangent.checkpoint(),
                spectrum.checkpoint());
        return () -> {
            proposal = savedProposal;
            fastest = savedFastest;
            bdf = savedBdf;
            parts.forEach(Runnable::run);
            takeChosen();
        };
    }
}
