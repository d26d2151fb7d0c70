package org.costate.interval.internal.search;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.inclusion.Valuation;

/**
 * What a box hands down to its halves: a measurement that agrees with all of it, or with none of it, is never tested
 * again.
 *
 * @param readings the measurements that are still undecided, in the order in which they are tested
 * @param violations how many measurements disagree with the whole box
 * @param models none, or for each of the readings a Taylor model of the model's value
 * @param domain the box over which those were computed
 */
record OpenConstraints(int[] readings, int violations, List<Prediction> models, Interval[] domain) {
    static final OpenConstraints NOTHING = new OpenConstraints(new int[0], 0, List.of(), Valuation.NONE);

    /** Models are handed down only if they take no more bytes than this in all. */
    static final long LARGEST_MODELS = 1 << 21;

    /** Returns what is known before any test. */
    static OpenConstraints all(Constraints constraints) {
        return new OpenConstraints(
                IntStream.range(0, constraints.readings().size()).toArray(), 0, List.of(), Valuation.NONE);
    }

    static long bytesOf(int models, int coefficients) {
        return models * (72L + (long) Double.BYTES * coefficients);
    }

    /** Estimates the memory of what neighbouring boxes hand down. Those with one domain share their models. */
    static long bytesOf(List<OpenConstraints> neighbours) {
        long bytes = 0;
        OpenConstraints previous = NOTHING;
        for (OpenConstraints pending : neighbours) {
            bytes += (long) Integer.BYTES * (pending.readings.length + pending.models.size());
            if (!pending.models.isEmpty() && pending.domain != previous.domain) {
                bytes += bytesOf(
                        pending.models.size(), pending.models.get(0).model().size());
            }
            previous = pending;
        }
        return bytes;
    }
}
