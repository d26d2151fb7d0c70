package org.costate.ode.internal.scheme;

import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;

/** The stages of one Runge-Kutta step: all that its derivatives depend on. */
final class Stages {
    final Tableau tableau;
    final Context context;
    final int size;
    final double[][] states;
    /** Not known for a step that was restored. */
    final double[][] slopes;

    double from;
    double to;

    Stages(Tableau tableau, Context context, int size) {
        this.tableau = tableau;
        this.context = context;
        this.size = size;
        states = new double[tableau.stages()][size];
        slopes = new double[tableau.stages()][size];
    }

    double length() {
        return to - from;
    }

    /** Moves the context to the time of a stage. */
    void visit(int stage) {
        context.moveTo(tableau.time(stage, from, to));
    }

    /** Adds a factor times the weighted sum of the first few vectors. */
    static void addCombination(
            double[] target, double factor, double[] weights, double[][] vectors, int count, int length) {
        // Two at a time, since the loops are bound by loads and stores.
        int waiting = -1;
        for (int j = 0; j < count; j++) {
            if (weights[j] != 0 && waiting < 0) {
                waiting = j;
            } else if (weights[j] != 0) {
                Blocks.addMultiples(
                        target, factor * weights[waiting], vectors[waiting], factor * weights[j], vectors[j], length);
                waiting = -1;
            }
        }
        if (waiting >= 0) {
            Blocks.addMultiple(target, factor * weights[waiting], vectors[waiting], length);
        }
    }
}
