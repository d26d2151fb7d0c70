package org.costate.estimation.internal.kalman;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.costate.core.ModelFailureException;
import org.costate.ode.internal.linear.ScalingAndSquaring;
import org.costate.tape.internal.graph.Lazy;

/**
 * Finds the {@link StepSeries} for each length of step in an experiment. Loggers jitter, so nearly every step may have a
 * length of its own. Only a few lengths, the anchors, get a series, which serves those just above them. One thread uses it.
 */
final class Discretization {
    /** 32 MB for the series. Beyond it, anchors take turns and are computed again. */
    private static final long MOST_NUMBERS_KEPT = 4_000_000;

    /** About how many matrices a series keeps, with their derivatives. */
    private static final long MATRICES_IN_SERIES = 200;

    private final int size;
    private final double[] lengths;
    private final int[] anchorOf;
    /** For each anchor, its first length; one more entry ends the last. */
    private final int[] firsts;

    private final Shelf[] shelves;
    private double[] inputs = {};
    private double norm;
    /** What the series need before they are read in the present sweep, and after it. */
    private Consumer<StepSeries> opening = series -> {};

    private Consumer<StepSeries> closing = series -> {};

    /** The place of one series. */
    private final class Shelf {
        private final Supplier<StepSeries> series = new Lazy<>(() -> new StepSeries(size));
        private int anchor = -1;
        private boolean open;

        void close() {
            if (open) {
                closing.accept(series.get());
            }
            open = false;
        }
    }

    /** Creates it for some ascending lengths. */
    Discretization(int size, double[] lengths) {
        this.size = size;
        this.lengths = lengths;
        anchorOf = new int[lengths.length];
        firsts = new int[lengths.length + 1];
        long room = Math.max(16, MOST_NUMBERS_KEPT / (MATRICES_IN_SERIES * (size * size + 8)));
        shelves = new Shelf[(int) Math.min(lengths.length, room)];
        Arrays.setAll(shelves, place -> new Shelf());
    }

    /** Takes A and the diagonal of W, and forgets all steps. */
    void prepare(double[] newInputs) {
        inputs = newInputs;
        norm = 0;
        for (int i = 0; i < size; i++) {
            double row = 0;
            for (int j = 0; j < size; j++) {
                row += Math.abs(inputs[i * size + j]);
            }
            norm = Math.max(norm, 2 * row);
        }
        if (!Double.isFinite(norm * (lengths.length == 0 ? 0 : lengths[lengths.length - 1]))) {
            throw new ModelFailureException("a coefficient of the model is not finite");
        }
        double reach = ScalingAndSquaring.reach(norm);
        for (int index = 0, anchor = 0; index < lengths.length; index++) {
            // A step of no length, as at the initial instant, costs nothing by itself.
            double first = lengths[firsts[anchor]];
            anchor += lengths[index] > first + (first == 0 ? 0 : reach) ? 1 : 0;
            anchorOf[index] = anchor;
            firsts[anchor + 1] = index + 1;
        }
        for (Shelf shelf : shelves) {
            shelf.anchor = -1;
        }
        begin(series -> {}, series -> {});
    }

    /** Begins a sweep, in which each series is opened before its first use, and closed after its last. */
    void begin(Consumer<StepSeries> newOpening, Consumer<StepSeries> newClosing) {
        opening = newOpening;
        closing = newClosing;
        for (Shelf shelf : shelves) {
            shelf.open = false;
        }
    }

    void finish() {
        Arrays.stream(shelves).forEach(Shelf::close);
    }

    /** Returns the series that serves one of the lengths. It is valid until the next call. */
    StepSeries seriesOf(int index) {
        int anchor = anchorOf[index];
        Shelf shelf = shelves[anchor % shelves.length];
        StepSeries series = shelf.series.get();
        if (shelf.anchor != anchor) {
            shelf.close();
            double first = lengths[firsts[anchor]];
            series.expand(inputs, norm, first, lengths[firsts[anchor + 1] - 1] - first);
            shelf.anchor = anchor;
        }
        if (!shelf.open) {
            opening.accept(series);
            shelf.open = true;
        }
        return series;
    }
}
