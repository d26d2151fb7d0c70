package org.costate.ode.internal.control;

import java.util.Arrays;
import org.costate.core.ModelFailureException;
import org.costate.core.Stepping;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.scheme.EmbeddedStepper;
import org.costate.ode.internal.scheme.ErrorScale;
import org.costate.ode.internal.transition.TangentSweep;
import org.costate.ode.internal.transition.Transition;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * Carries one tangent along with the states, so that error control sees it too. Steps that suit the states also suit
 * their derivatives, unless the states hide a motion that the derivatives have. An unknown of zero can hide one, as in
 * y' = a sin(50 t), and so can a state at rest, as in x' = 100 (a - x) at x = a. Other runs are spared the work.
 *
 * <p>TangentControlTest holds the constants.
 */
final class TangentControl {
    /** A gradient that is right to this accuracy serves as well as an exact one. */
    private static final double TIGHTEST_TOLERANCE = 1e-7;
    /** Down to which fraction of its peak the tangent is resolved, and of its state while it rises from zero. */
    private static final double SHARE_OF_PEAK = 1e-2;

    private static final double SHARE_OF_STATE = 1e-5;
    /** A state is slow, or rests, if a relative change of the unknowns changes its rate by this many times as much. */
    private static final double SLOW = 100;

    private static final double REST = 1e6;
    /** Of many states, a few are slow by chance, for they are near a turning point. They count above this share. */
    private static final double CHANCE = 0.1;

    /** A storm has more than one refusal in five pieces, and some thirty more. A healthy run has one in twenty. */
    private static final int STRAIN_OF_REFUSAL = 4;

    private static final int MOST_STRAIN = 120;
    private static final double WIDEST_TOLERANCE = 5e-5;

    private final Context context;
    private final Formula rates;
    private final Transition initial;
    private final int[] unknowns;
    private final Directions direction;
    private final ErrorScale scale;
    private final AbsoluteTolerance floors;
    private final double[] tangent;
    private final double[] trial;
    private final double[] error;
    private double[] followed = {};
    private boolean active;
    private boolean isRelative;
    private double norm;
    private int strain;

    /**
     * Creates a control.
     *
     * @param unknowns the coordinates whose derivatives will be asked for
     */
    TangentControl(Context context, Formula rates, Transition initial, int[] unknowns, Stepping stepping) {
        this.context = context;
        this.rates = rates;
        this.initial = initial;
        this.unknowns = unknowns;
        int size = rates.size();
        direction = Directions.single(context.coordinateCount());
        scale = new ErrorScale(size, Math.max(stepping.tolerance(), TIGHTEST_TOLERANCE));
        floors = new AbsoluteTolerance(scale, SHARE_OF_PEAK, false);
        floors.fix(stepping);
        tangent = new double[size];
        trial = new double[size];
        error = new double[size];
    }

    void forget() {
        floors.forget();
    }

    void start(double[] state, double[] slopes) {
        active = context.settings().isSwept()
                && unknowns.length > 0
                && (rests(state, slopes) || zerosHide(state, slopes));
        norm = 0;
        strain = 0;
        if (active) {
            // An unknown of zero has no size, so the states do not tell that of its tangent.
            double guess = Math.min(AbsoluteTolerance.guess(state), AbsoluteTolerance.BLIND_GUESS);
            for (int i = 0; i < state.length; i++) {
                trial[i] = state[i] == 0 ? guess : SHARE_OF_STATE * Math.abs(state[i]);
            }
            scale.relax(context.settings().looseTolerance());
            isRelative = Arrays.stream(unknowns).allMatch(coordinate -> context.coordinate(coordinate) != 0);
            floors.start(sizes(state), trial);
        }
    }

    /**
     * Returns what sets the floors. Where each unknown moves by its own size, a tangent far below its state may be nothing but
     * that state's error, and cannot be resolved.
     */
    private double[] sizes(double[] state) {
        for (int i = 0; isRelative && i < error.length; i++) {
            error[i] = Math.abs(tangent[i]) + Math.abs(state[i]);
        }
        return isRelative ? error : tangent;
    }

    /** Aims the tangent at the unknowns that are zero, at the others, or at both, and tells whether there are any. */
    private boolean aim(boolean zeros, boolean others) {
        boolean any = false;
        for (int coordinate : unknowns) {
            double value = context.coordinate(coordinate);
            double weight = value == 0 ? (zeros ? 1 : 0) : others ? value : 0;
            direction.move(coordinate, weight * Directions.unequal(coordinate));

            any |= weight != 0;
        }
        return any && beginTangent();
    }

    /** Tells whether the initial state has a derivative. If it has none, that is for the real sweeps to report. */
    private boolean beginTangent() {
        int interval = context.interval();
        double time = context.time();
        Arrays.fill(tangent, 0);
        try {
            initial.tangent(new TangentSweep(direction, tangent, new double[0], (stop, state) -> {}));
            return true;
        } catch (ModelFailureException failure) {
            return false;
        } finally {
            context.enter(interval);
            context.moveTo(time);
        }
    }

    /** A state also rests if neither it nor its rate moves, for it may be waiting for a switch or an input. */
    private boolean rests(double[] state, double[] slopes) {
        if (context.model().steadyStart() != null && !context.grid().leadsToRest(context.interval())) {
            return aim(true, true);
        }
        if (!aim(false, true)) {
            return false;
        }
        rates.tangent(state, tangent, direction, trial);
        aim(false, false);
        rates.multiply(state, slopes, direction, error);
        boolean anyRests = false;
        boolean allRest = true;
        int slow = 0;
        for (int i = 0; i < state.length; i++) {
            anyRests |= Math.abs(trial[i]) > REST * Math.abs(slopes[i])
                    || (slopes[i] == 0 && error[i] == 0 && state[i] != 0);
            allRest &= slopes[i] == 0;
            slow += Math.abs(trial[i]) > SLOW * Math.abs(slopes[i]) ? 1 : 0;
        }
        return (anyRests || allRest || slow > CHANCE * state.length) && aim(true, true);
    }

    private boolean zerosHide(double[] state, double[] slopes) {
        if (!aim(true, false)) {
            return false;
        }
        boolean hides = false;
        for (int i = 0; i < state.length; i++) {
            hides |= slopes[i] == 0 || tangent[i] != 0;
        }
        for (int coordinate : unknowns) {
            hides |= coordinate >= context.model().slots().size() && context.coordinate(coordinate) == 0;
        }
        return hides || zeroHidesTerm(rates.source().tape(), state);
    }

    /** As the rate constant in k*x*y, a zero hides only a product of states, and those are resolved anyway. */
    private boolean zeroHidesTerm(Tape tape, double[] state) {
        double[] values = tape.trace(context.values(), context.signals(), state);
        boolean[] zero = new boolean[values.length];
        for (int node = 0; node < zero.length; node++) {
            Operation operation = tape.operation(node);
            int zeros = 0;
            boolean isPlain = operation == Operation.MULTIPLY
                    || (operation == Operation.DIVIDE && tape.isInvariant(tape.operand(node, 1)));
            for (int position = 0; position < operation.arity(); position++) {
                int operand = tape.operand(node, position);
                zeros += zero[operand] ? 1 : 0;
                isPlain &= zero[operand] || tape.isInvariant(operand) || tape.isLoad(operand, Port.STATE);
            }
            boolean isSum =
                    operation == Operation.ADD || operation == Operation.SUBTRACT || operation == Operation.NEGATE;
            if (zeros > 0 && !isSum && !isPlain && !tape.isInvariant(node)) {
                return true;
            }
            zero[node] = tape.isInvariant(node) ? values[node] == 0 : zeros >= (isSum ? operation.arity() : 1);
        }
        return false;
    }

    /** Returns the tangent's error in the step just taken, relative to what is allowed. */
    double attempt(EmbeddedStepper stepper) {
        if (!active) {
            return 0;
        }
        System.arraycopy(tangent, 0, trial, 0, trial.length);
        stepper.tangentWithError(trial, direction, error);
        return weigh(scale.norm(error, tangent, trial));
    }

    /**
     * Does as {@link #weigh}, for a multistep method. A tangent many decades above its state magnifies that state's errors into
     * noise, which no length cures. It shows as a storm of refusals, and the tolerance is then widened.
     */
    double weighPiece(double relativeError) {
        strain = relativeError > 1 ? strain + STRAIN_OF_REFUSAL : Math.max(0, strain - 1);
        if (strain > MOST_STRAIN && scale.tolerance() < WIDEST_TOLERANCE) {
            scale.relax(10 * scale.tolerance());
            strain = 0;
        }
        return weigh(relativeError);
    }

    /** Takes the tangent's error in a step, and returns what counts of it. */
    private double weigh(double relativeError) {
        norm = relativeError;
        // An infinite derivative is for the real sweeps to report.
        return Double.isFinite(norm) ? norm : 0;
    }

    boolean isActive() {
        return active;
    }

    double[] vector() {
        return tangent;
    }

    ErrorScale scale() {
        return scale;
    }

    /** Has {@link #slopes} read an array of states, if a tangent is carried, and tells whether one is. */
    boolean follows(double[] state) {
        followed = state;
        return active;
    }

    /** Writes how fast a tangent changes. */
    void slopes(double[] at, double[] slopes) {
        rates.product(followed, at, direction, slopes);
    }

    /** Gives up for the rest of the pass if the tangent has refused the last step, and tells whether it did. */
    boolean giveUp() {
        boolean refused = active && norm > 1;
        active &= !refused;
        return refused;
    }

    /** Takes over the step that was last attempted. */
    void accept(double[] state) {
        accept(state, trial);
    }

    void accept(double[] state, double[] result) {
        if (active) {
            System.arraycopy(result, 0, tangent, 0, tangent.length);
            floors.accept(sizes(state));
            active = Blocks.isFinite(tangent);
        }
    }

    boolean rejectsStep() {
        return active && floors.rejectsStep();
    }

    boolean rejectsRun() {
        return active && floors.rejectsRun();
    }

    Runnable checkpoint() {
        boolean savedActive = active;
        double savedNorm = norm;
        int savedStrain = strain;
        double savedTolerance = scale.tolerance();
        Runnable savedTangent = Checkpoints.of(tangent);
        Runnable savedFloors = floors.checkpoint();
        return () -> {
            active = savedActive;
            norm = savedNorm;
            strain = savedStrain;
            scale.relax(savedTolerance);
            savedTangent.run();
            savedFloors.run();
        };
    }
}
