package org.costate.estimation.internal.kalman;

import java.util.ArrayList;
import java.util.List;
import org.costate.core.ModelFailureException;
import org.costate.ode.internal.linear.ScalingAndSquaring;
import org.jspecify.annotations.Nullable;

/**
 * The exact effect of a step of length h on a disturbance: its transition Φ = exp(hA), and the covariance Q = ∫ Φ W Φᵀ
 * that noise of covariance W for each unit of time adds. Both come as jets. One thread uses it.
 *
 * <p>Loggers jitter, so nearly every step may have a length of its own. Only a few lengths, the anchors, are reached by
 * {@link ScalingAndSquaring}; the others are a Taylor polynomial away from the anchor below them.
 */
final class Discretization {
    /** Q has no constant term, and a derivative of A first shows a term later still. */
    private static final int LATE_TERMS = 2;

    /** How many Taylor coefficients an anchor keeps: all that a series of the full reach needs. */
    private static final int TERMS = ScalingAndSquaring.series(1, ScalingAndSquaring.reach(1), LATE_TERMS)
                    .terms()
            + 1;

    /** 32 MB for the anchors' coefficients. Beyond it, anchors take turns and are computed again. */
    private static final long MOST_NUMBERS_KEPT = 4_000_000;

    private final int size;
    private final int width;
    private final double[] lengths;
    private final int[] anchorOf;
    private final @Nullable Anchor[] anchors;
    private final Anchor origin;
    private final Step between;
    private final double[][] scratch;
    private final double[][] intensity;
    private double[][] rates = new double[0][];

    /** Bounds the map from Q to AQ + QAᵀ, which is twice as large as A. */
    private double norm;

    private double reach;

    /** Φ and Q, or one term of their series. */
    record Step(double[][] transition, double[][] noise) {}

    private static final class Anchor {
        private final List<Step> terms = new ArrayList<>();

        /** Which of the lengths it stands for; negative for none. */
        private int length = -1;

        private boolean expanded;
    }

    Discretization(int size, int width, double[] lengths) {
        this.size = size;
        this.width = width;
        this.lengths = lengths;
        anchorOf = new int[lengths.length];
        long room = MOST_NUMBERS_KEPT / (2L * TERMS * size * size * (width + 2));
        anchors = new Anchor[(int) Math.max(1, Math.min(lengths.length, Math.max(room, 16)))];
        origin = newAnchor();
        between = newStep();
        scratch = new double[size * size][width];
        intensity = new double[size * size][width];
    }

    private Step newStep() {
        return new Step(new double[size * size][width], new double[size * size][width]);
    }

    private Anchor newAnchor() {
        Anchor anchor = new Anchor();
        anchor.terms.add(newStep());
        return anchor;
    }

    /** Takes new matrices, and forgets all steps. */
    void prepare(StateSpace.Matrices matrices) {
        rates = matrices.rates();
        Jets.clear(intensity);
        norm = 0;
        for (int i = 0; i < size; i++) {
            Jets.addProduct(intensity[i * size + i], matrices.noise()[i], matrices.noise()[i]);
            origin.terms.get(0).transition()[i * size + i][0] = 1;
            double row = 0;
            for (int j = 0; j < size; j++) {
                row += Math.abs(rates[i * size + j][0]);
            }
            norm = Math.max(norm, 2 * row);
        }
        double longest = lengths.length == 0 ? 0 : lengths[lengths.length - 1];
        if (!Double.isFinite(norm * longest)) {
            throw new ModelFailureException("a coefficient of the model is not finite");
        }
        reach = Math.min(ScalingAndSquaring.reach(norm), longest > 0 ? longest : 1);
        expand(origin);
        for (int index = 0, anchor = 0; index < lengths.length; index++) {
            anchor = lengths[index] > lengths[anchor] + reach ? index : anchor;
            anchorOf[index] = anchor;
        }
        for (Anchor anchor : anchors) {
            if (anchor != null) {
                anchor.length = -1;
            }
        }
    }

    /** Returns the step of one of the lengths. It is valid until the next call. */
    Step step(int index) {
        int length = anchorOf[index];
        Anchor anchor = anchors[length % anchors.length];
        if (anchor == null) {
            anchor = newAnchor();
            anchors[length % anchors.length] = anchor;
        }
        if (anchor.length != length) {
            exponentiate(lengths[length], anchor.terms.get(0));
            anchor.length = length;
            anchor.expanded = false;
        }
        if (index == length) {
            return anchor.terms.get(0);
        }
        if (!anchor.expanded) {
            expand(anchor);
        }
        sum(anchor, ScalingAndSquaring.series(norm, lengths[index] - lengths[length], LATE_TERMS), 0, between);
        return between;
    }

    /** A squaring also takes Q to Q + ΦQΦᵀ. */
    private void exponentiate(double length, Step step) {
        ScalingAndSquaring plan = ScalingAndSquaring.of(norm, length, LATE_TERMS);
        sum(origin, plan, 1, step);
        double[][] change = step.transition();
        double[][] whole = between.transition();
        for (int round = 0; round < plan.squarings(); round++) {
            Jets.copy(change, whole);
            addIdentity(whole);
            Jets.sandwich(step.noise(), whole, step.noise(), step.noise(), scratch, size);
            Jets.clear(scratch);
            Jets.addProduct(scratch, change, change, size, false);
            Jets.combine(change, 2, scratch, 1);
        }
        addIdentity(change);
    }

    private void addIdentity(double[][] matrix) {
        for (int i = 0; i < size; i++) {
            matrix[i * size + i][0] += 1;
        }
    }

    /** Finds the Taylor coefficients from Φ′ = AΦ, Q′ = ΦWΦᵀ and Q″ = AQ′ + Q′Aᵀ, in units of the reach. */
    private void expand(Anchor anchor) {
        while (anchor.terms.size() < TERMS) {
            anchor.terms.add(newStep());
        }
        for (int k = 1; k < TERMS; k++) {
            Step before = anchor.terms.get(k - 1);
            Step term = anchor.terms.get(k);
            Jets.clear(term.transition());
            Jets.addProduct(term.transition(), rates, before.transition(), size, false);
            Jets.combine(term.transition(), reach / k, rates, 0);
            Jets.clear(term.noise());
            if (k == 1) {
                Jets.sandwich(term.noise(), before.transition(), intensity, term.noise(), scratch, size);
            } else {
                Jets.addProduct(term.noise(), rates, before.noise(), size, false);
                Jets.addProduct(term.noise(), before.noise(), rates, size, true);
            }
            Jets.combine(term.noise(), reach / k, rates, 0);
        }
        anchor.expanded = true;
    }

    /** Sums a series about an anchor from a first term on, by Horner's rule. */
    private void sum(Anchor anchor, ScalingAndSquaring series, int first, Step result) {
        int last = Math.min(series.terms(), TERMS - 1);
        double distance = series.part() / reach;
        Jets.copy(anchor.terms.get(last).transition(), result.transition());
        Jets.copy(anchor.terms.get(last).noise(), result.noise());
        for (int k = last - 1; k >= 0; k--) {
            Step term = anchor.terms.get(k);
            Jets.combine(result.transition(), distance, term.transition(), k >= first ? 1 : 0);
            Jets.combine(result.noise(), distance, term.noise(), k >= first ? 1 : 0);
        }
    }
}
