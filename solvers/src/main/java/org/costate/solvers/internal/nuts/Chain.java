package org.costate.solvers.internal.nuts;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/**
 * One Markov chain: a warm-up that tunes the step size, the metric and the density's approximation, and then draws with all
 * of them held. It depends on nothing but what it is created with. One thread at a time may advance it.
 */
public final class Chain {
    /** The metric is last adapted at this share of the warm-up, and before that at a half of it, a quarter, and so on. */
    private static final double LAST_WINDOW = 0.8;

    private static final int FIRST_WINDOW = 20;

    /** In white coordinates a normal density takes steps of about 1. */
    private static final double FIRST_STEP = 0.5;

    /** An approximation whose error changes by more than this from draw to draw would have too many of them refused. */
    private static final double MOST_ROUGHNESS = 0.25;

    private final LogDensity density;
    private final SplittableRandom random;
    private final int warmUp;
    private final double acceptance;
    private final List<PhasePoint> window = new ArrayList<>();
    private final List<Draw> draws = new ArrayList<>();
    private Metric metric;
    private StepSize stepSize = new StepSize(FIRST_STEP);
    private PhasePoint state;
    private double logDensity;
    private int iterations;

    /**
     * Creates a chain at a start that has a density.
     *
     * @param acceptance the mean acceptance for which the step size is tuned
     */
    public Chain(
            LogDensity density, Metric metric, double[] start, SplittableRandom random, int warmUp, double acceptance) {
        this.density = density;
        this.metric = metric;
        this.random = random;
        this.warmUp = warmUp;
        this.acceptance = acceptance;
        state = PhasePoint.at(start, density, metric);
        logDensity = density.value(start);
    }

    /** Makes one iteration. */
    public Draw advance() {
        boolean warming = iterations < warmUp;
        double[] momentum = new double[state.position().length];
        for (int k = 0; k < momentum.length; k++) {
            momentum[k] = random.nextGaussian();
        }
        state = state.withMomentum(momentum);
        NoUTurn transition = new NoUTurn(density, metric, random);
        double roughness = moveTo(transition.from(state, warming ? stepSize.trial() : stepSize.settled()));
        Draw draw = transition.draw(state, logDensity);
        iterations++;
        if (warming) {
            adapt(draw, roughness);
        } else {
            draws.add(draw);
        }
        return draw;
    }

    /**
     * The transition is reversible for the approximation. So Metropolis's rule on the approximation's error makes it
     * reversible for the true density, as in Liu's surrogate transitions. Returns the change of that error.
     */
    private double moveTo(PhasePoint proposed) {
        double value = density.isRough() ? density.value(proposed.position()) : proposed.logDensity();
        double change = (value - proposed.logDensity()) - (logDensity - state.logDensity());
        if (random.nextDouble() < Math.exp(change)) {
            state = proposed;
            logDensity = value;
        }
        return Math.abs(change);
    }

    private void adapt(Draw draw, double roughness) {
        stepSize.learn(draw.acceptance(), acceptance);
        if (roughness > MOST_ROUGHNESS) {
            density.refine();
            state = PhasePoint.at(state.position(), density, metric);
        }
        window.add(state);
        if (endsWindow()) {
            metric = metric.adaptedTo(window);
            window.clear();
            state = PhasePoint.at(state.position(), density, metric);
            stepSize = new StepSize(stepSize.settled());
        }
    }

    private boolean endsWindow() {
        int end = (int) (LAST_WINDOW * warmUp);
        while (end > iterations) {
            end /= 2;
        }
        return end == iterations && end >= FIRST_WINDOW;
    }

    /** Returns the iterations so far, with those of the warm-up. */
    public int iterations() {
        return iterations;
    }

    /** Returns the draws after the warm-up. */
    public List<Draw> draws() {
        return Collections.unmodifiableList(draws);
    }

    public double stepSize() {
        return stepSize.settled();
    }

    public Metric metric() {
        return metric;
    }
}
