package org.costate.ode.internal.control;

import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.scheme.EmbeddedStepper;
import org.costate.ode.internal.scheme.ErrorScale;
import org.costate.tape.internal.graph.Tape;

/**
 * One tangent that is carried along with the states, so that error control sees it too. Where an unknown is exactly
 * zero, or the model starts at rest, the states can be trivial while their derivatives are not, as in y' = a sin(50 t)
 * at a = 0. Steps chosen for the states alone would then give the solver a meaningless gradient. It is spared
 * where every state moves and the zeros, which are in no initial value, {@link Masking mask} nothing.
 */
final class Probe {
    /** A gradient that is right to this accuracy serves as well as an exact one. */
    private static final double TIGHTEST_TOLERANCE = 1e-7;

    private static final double DECAY = 1e-2;
    private static final double GOLDEN = 0.6180339887498949;

    private final Context context;
    private final Tape rates;
    private final Formula initialValues;
    private final int[] unknowns;
    private final Directions direction;
    private final ErrorScale scale;
    private final double[] tangent;
    private final double[] trial;
    private final double[] error;
    private boolean active;
    private boolean tried;

    /**
     * Creates a probe.
     *
     * @param unknowns the coordinates whose derivatives will be asked for
     */
    Probe(Context context, Tape rates, Formula initialValues, int[] unknowns, double tolerance) {
        this.context = context;
        this.rates = rates;
        this.initialValues = initialValues;
        this.unknowns = unknowns;
        int size = initialValues.size();
        direction = Directions.single(context.coordinateCount());
        scale = new ErrorScale(size, Math.max(tolerance, TIGHTEST_TOLERANCE), DECAY);
        tangent = new double[size];
        trial = new double[size];
        error = new double[size];
    }

    void start(double[] initialRates) {
        boolean atRest = true;
        boolean allMove = true;
        for (double rate : initialRates) {
            atRest &= rate == 0;
            allMove &= rate != 0;
        }
        active = false;
        boolean movesKnots = false;
        for (int coordinate : unknowns) {
            double value = context.coordinate(coordinate);
            // Unequal weights, so that the effects of two unknowns do not cancel.
            double weight = value == 0 ? 1 : atRest ? value : 0;
            direction.move(coordinate, weight == 0 ? 0 : weight * (1 + GOLDEN * coordinate % 1));
            active |= weight != 0;
            movesKnots |= weight != 0 && coordinate >= context.model().slots().size();
        }
        if (active) {
            initialValues.tangent(tangent, trial, direction, tangent);
            scale.relax(context.looseTolerance());
            scale.start(tangent);
            active = !allMove || movesKnots || !scale.isBlank() || Masking.hidesAnything(rates, context, trial);
        }
    }

    /** Returns the tangent's error in the step just taken, relative to what is allowed. */
    double attempt(EmbeddedStepper stepper) {
        if (!active) {
            return 0;
        }
        System.arraycopy(tangent, 0, trial, 0, trial.length);
        stepper.tangentWithError(trial, direction, error);
        tried = true;
        // An infinite derivative is for the real sweeps to report.
        double norm = scale.norm(error, tangent, trial);
        return Double.isFinite(norm) ? norm : 0;
    }

    /** Gives the probe up for the rest of the run, and tells whether it was in use. */
    boolean abandon() {
        boolean was = active;
        active = false;
        return was;
    }

    void accept() {
        if (active && tried) {
            System.arraycopy(trial, 0, tangent, 0, trial.length);
            scale.accept(tangent);
            active = Blocks.isFinite(tangent);
        }
        tried = false;
    }

    boolean isBlank() {
        return active && scale.isBlank();
    }

    Runnable checkpoint() {
        boolean savedActive = active;
        double[] savedTangent = tangent.clone();
        ErrorScale savedScale = scale.copy();
        return () -> {
            active = savedActive;
            System.arraycopy(savedTangent, 0, tangent, 0, tangent.length);
            scale.copyFrom(savedScale);
        };
    }
}
