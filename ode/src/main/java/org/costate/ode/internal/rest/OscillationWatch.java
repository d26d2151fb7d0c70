package org.costate.ode.internal.rest;

import java.util.Arrays;
import java.util.List;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.ode.internal.control.Checkpoints;

/**
 * Ends a run that will not come to rest in any affordable number of steps. It compares windows of steps, each as long as
 * all before it, and gives up on a swing that has not shrunk from one to the next. RestTest holds the constants.
 */
final class OscillationWatch {
    private static final int FIRST_WINDOW = 2000;
    private static final int MOST_STEPS = 1_000_000;

    /** A state that travels this many times its range has swung back and forth at least four times. */
    private static final double SWINGS = 8;

    /** A swing that keeps this much of its range through a window would outlast the steps. */
    private static final double UNDAMPED = 0.98;

    /** A swing below this share of its state's peak may be the noise of the steps. */
    private static final double NOISE = 1e-6;

    private final ModelDefinition model;
    private final Excursions window;

    /** The range of each state that swung in the window before, and infinity for the others. */
    private final double[] swings;

    private int steps;
    private int windowEnd;

    OscillationWatch(ModelDefinition model) {
        this.model = model;
        swings = new double[model.states().size()];
        window = new Excursions(swings.length);
    }

    void begin(double[] state) {
        window.begin(state);
        Arrays.fill(swings, Double.POSITIVE_INFINITY);
        steps = 0;
        windowEnd = FIRST_WINDOW;
    }

    /** Sees the state after a step. */
    void add(double[] state, double[] peaks) {
        window.add(state);
        if (++steps == MOST_STEPS) {
            int widest = window.widest(peaks);
            throw RestFailures.of(
                    model, widest, "after " + MOST_STEPS + " steps it still moves " + window.describe(widest));
        } else if (steps < windowEnd) {
            return;
        }
        for (int i = 0; i < state.length; i++) {
            boolean swung = window.share(i, peaks) > NOISE && window.path(i) > SWINGS * window.range(i);
            if (swung && window.range(i) > UNDAMPED * swings[i]) {
                throw RestFailures.of(model, i, "it keeps oscillating " + window.describe(i));
            }
            swings[i] = swung ? window.range(i) : Double.POSITIVE_INFINITY;
        }
        window.begin(state);
        windowEnd *= 2;
    }

    Runnable checkpoint() {
        int savedSteps = steps;
        int savedEnd = windowEnd;
        List<Runnable> parts = List.of(window.checkpoint(), Checkpoints.of(swings));
        return () -> {
            steps = savedSteps;
            windowEnd = savedEnd;
            parts.forEach(Runnable::run);
        };
    }
}
