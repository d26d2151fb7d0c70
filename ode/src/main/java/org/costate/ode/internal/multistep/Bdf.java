package org.costate.ode.internal.multistep;

import java.util.Arrays;
import java.util.List;
import org.costate.core.Scheme;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.scheme.ErrorScale;
import org.costate.ode.internal.scheme.Stepper;
import org.jspecify.annotations.Nullable;

/**
 * Steps by the backward differentiation formulas, of orders 1 to 5, with steps that stay equal for a while.
 *
 * <p>The formulas extend a curve that runs ahead of the run's front, and that no measurement cuts. What the run sees as a
 * {@link #step} only reads that curve, somewhere in its last piece. The first such step in a piece also stands for the making
 * of that piece in the sweeps. The state that a step starts from counts only where a curve {@link #begin begins}.
 */
public final class Bdf implements Stepper {

    private final Context context;
    private final int size;
    private final BdfCurve curve;
    private final KeptMatrix matrix;
    private final BdfSweeps sweeps;
    private final boolean keepsSlopes;
    private final double[] weights = new double[BdfWeights.HIGHEST_ORDER];

    /** The state and the slope of the curve at the end of the last step, if that end may move. */
    private final double[] end;

    private final double[] slope;

    /** The last piece of the curve, and the one being tried. */
    private final BdfPiece piece = new BdfPiece();

    private final BdfPiece trial = new BdfPiece();

    /** Whether the last step began with the piece. */
    private boolean opensPiece;

    public Bdf(Dynamics dynamics, Context context, Formula rates, ErrorScale scale) {
        this.context = context;
        size = dynamics.states();
        curve = new BdfCurve(size, rates::evaluate, scale);
        matrix = new KeptMatrix(dynamics, context, rates);
        sweeps = new BdfSweeps(dynamics, context, rates);
        // Only these let the end of a step move with the unknowns.
        keepsSlopes = dynamics.switches().varies()
                || !dynamics.model().events().isEmpty()
                || !dynamics.model().doses().isEmpty();
        slope = new double[keepsSlopes ? size : 0];
        end = slope.clone();
    }

    /** Tells whether the formulas can step some dynamics. A delay reads polynomials of its own, and each knot would end a curve. */
    public static boolean takes(Dynamics dynamics) {
        return !dynamics.mass().isSingular()
                && !dynamics.slides()
                && dynamics.model().delays().isEmpty()
                && dynamics.model().functions().isEmpty();
    }

    /** Returns the curve of the states. */
    public BdfCurve curve() {
        return curve;
    }

    /** Begins a new curve. */
    public void begin(double time, double[] state) {
        context.moveTo(time);
        curve.begin(state);
        matrix.forget();
        piece.set(time, time, 1, 1, 1, true);
    }

    /** Returns how far the curve has come. */
    public double reached() {
        return piece.end;
    }

    /** Returns the state there. */
    public double[] latest() {
        return curve.history().latest();
    }

    /**
     * Tries to extend the curve, and returns the error relative to what is allowed: infinity if Newton's method fails, and
     * NaN if it meets no finite number.
     *
     * @param length the distance to the end but for rounding, which must not pass for a change of length
     */
    public double attempt(double end, double length, int order) {
        trial.set(piece.end, end, length, length / piece.length, order, piece.start == piece.end);
        context.moveTo(end);
        return attempt(curve);
    }

    /** Does the same for another curve, over the piece that was last tried. */
    public double attempt(BdfCurve extended) {
        extended.predict(trial.order, trial.ratio);
        boolean isRegular = !extended.equals(curve) || matrix.prepare(trial.gamma(), curve.value());
        if (isRegular && extended.correct(trial.order, matrix)) {
            return extended.error();
        }
        if (!matrix.isFresh()) {
            matrix.discard();
            extended.predict(trial.order, trial.ratio);
            if (matrix.prepare(trial.gamma(), curve.value()) && extended.correct(trial.order, matrix)) {
                return extended.error();
            }
        }
        return Double.isNaN(extended.error()) ? Double.NaN : Double.POSITIVE_INFINITY;
    }

    /** Makes the piece that was last tried a part of a curve. */
    public void accept(BdfCurve extended) {
        extended.accept();
        piece.set(trial.start, trial.end, trial.length, trial.ratio, trial.order, trial.isFirst);
    }

    @Override
    public Scheme scheme() {
        return Scheme.STIFF;
    }

    @Override
    public boolean step(double from, double to, double[] state, double[] next) {
        opensPiece = from == piece.start;
        if (to == piece.end) {
            System.arraycopy(latest(), 0, next, 0, size);
        } else {
            BdfWeights.change(piece.order, piece.stepsTo(to), weights);
            curve.history().combine(1, weights, next);
        }
        if (keepsSlopes) {
            slopeAt(to, slope);
            System.arraycopy(next, 0, end, 0, size);
        }
        return true;
    }

    @Override
    public @Nullable Fault fault() {
        return null;
    }

    @Override
    public boolean slopeAt(double time, double[] result) {
        BdfWeights.slope(piece.order, piece.stepsTo(time), piece.length, weights);
        curve.history().combine(0, weights, result);
        return true;
    }

    @Override
    public boolean hasStepped() {
        return opensPiece;
    }

    @Override
    public boolean movesItsStart() {
        return false;
    }

    @Override
    public int recordLength() {
        return BdfPiece.NUMBERS + 2 * slope.length + (opensPiece ? size : 0);
    }

    @Override
    public void save(double[] store, int offset) {
        piece.save(store, offset);
        System.arraycopy(slope, 0, store, offset + BdfPiece.NUMBERS, slope.length);
        System.arraycopy(end, 0, store, offset + BdfPiece.NUMBERS + end.length, end.length);
        System.arraycopy(latest(), 0, store, offset + BdfPiece.NUMBERS + 2 * slope.length, opensPiece ? size : 0);
    }

    @Override
    public void restore(double from, double to, double[] store, int offset) {
        System.arraycopy(store, offset + BdfPiece.NUMBERS, slope, 0, slope.length);
        System.arraycopy(store, offset + BdfPiece.NUMBERS + end.length, end, 0, end.length);
        sweeps.restore(from, to, store, offset, offset + BdfPiece.NUMBERS + 2 * slope.length);
    }

    @Override
    public void beginSweep() {
        sweeps.begin();
    }

    @Override
    public void tangent(double[] block, Directions directions) {
        sweeps.tangent(block, directions);
    }

    @Override
    public void adjoint(double[] costate, double[] gradient) {
        sweeps.adjoint(costate, gradient);
    }

    @Override
    public void shift(double fromSpeed, double toSpeed, double[] result) {
        sweeps.velocity(end, slope, result);
        Arrays.setAll(result, i -> toSpeed * result[i]);
    }

    /** Returns an action that brings back the curve, and another beside it. */
    public Runnable checkpoint(BdfCurve companion) {
        double[] saved = new double[BdfPiece.NUMBERS];
        piece.save(saved, 0);
        List<Runnable> parts = List.of(curve.checkpoint(), companion.checkpoint(), matrix.checkpoint());
        return () -> {
            piece.restore(saved, 0);
            parts.forEach(Runnable::run);
        };
    }
}
