package org.costate.ode.internal.multistep;

import java.util.Arrays;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.scheme.StageMatrix;

/**
 * The tangents and the adjoint of a {@link Bdf}'s steps. With J and P the derivatives of the rates at the end of a piece, the
 * tangent s there solves (I - γJ) s = s[latest] + Σ known[i] d[i] + γ P dp. That is one solution for each direction, and
 * no product with J. The adjoint takes the transposes in reverse.
 */
final class BdfSweeps {

    private final Context context;
    private final Formula rates;
    private final StageMatrix matrix;
    private final History history = new History();
    private final BdfPiece piece = new BdfPiece();
    private final double[] weights = new double[BdfWeights.HIGHEST_ORDER];
    private final double[] state;
    private final double[] zeros;
    private boolean opensPiece;
    private double to;

    BdfSweeps(Dynamics dynamics, Context context, Formula rates) {
        this.context = context;
        this.rates = rates;
        matrix = new StageMatrix(dynamics, context, rates);
        state = new double[dynamics.states()];
        zeros = new double[state.length];
    }

    void begin() {
        history.begin(zeros, zeros.length);
    }

    void restore(double from, double newTo, double[] store, int pieceOffset, int stateOffset) {
        piece.restore(store, pieceOffset);
        to = newTo;
        opensPiece = from == piece.start;
        System.arraycopy(store, stateOffset, state, 0, opensPiece ? state.length : 0);
    }

    private void factorize() {
        context.moveTo(piece.end);
        matrix.factorize(state, rates.linearize(state), piece.gamma());
    }

    /**
     * Writes the velocity at the end of the step. The curve's slope is off by its error over the length of a piece, and the rates
     * by that error times each mode's rate. The matrix takes the former for the fast modes, and the latter for the slow.
     */
    void velocity(double[] at, double[] slope, double[] result) {
        context.moveTo(to);
        rates.evaluate(at, result);
        Blocks.addMultiple(result, -1, slope, slope.length);
        matrix.factorize(at, rates.linearize(at), piece.gamma());
        matrix.solve(result, 1);
        Blocks.addMultiple(result, 1, slope, slope.length);
    }

    void tangent(double[] block, Directions directions) {
        if (opensPiece) {
            if (piece.isFirst) {
                history.begin(block, state.length * directions.count());
            } else if (piece.ratio != 1) {
                history.respace(piece.order, piece.ratio, false);
            }
            factorize();
            history.combine(1, BdfWeights.known(piece.order), block);
            rates.addMotions(state, directions, piece.gamma(), block);
            matrix.solve(block, directions.count());
            history.push(block);
        }
        if (!opensPiece || to != piece.end) {
            BdfWeights.change(piece.order, piece.stepsTo(to), weights);
            history.combine(1, weights, block);
        }
    }

    void adjoint(double[] costate, double[] gradient) {
        if (to == piece.end) {
            Blocks.addMultiple(history.latest(), 1, costate, state.length);
        } else {
            BdfWeights.change(piece.order, piece.stepsTo(to), weights);
            history.spread(costate, weights);
        }
        if (opensPiece) {
            factorize();
            history.pop(costate);
            matrix.solveTransposed(costate);
            rates.gatherMotions(costate, piece.gamma(), gradient);
            history.spread(costate, BdfWeights.known(piece.order));
        }
        if (opensPiece && piece.isFirst) {
            System.arraycopy(history.latest(), 0, costate, 0, state.length);
            begin();
            return;
        }
        if (opensPiece && piece.ratio != 1) {
            history.respace(piece.order, piece.ratio, true);
        }
        Arrays.fill(costate, 0);
    }
}
