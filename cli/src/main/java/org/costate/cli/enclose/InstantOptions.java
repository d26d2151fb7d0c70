package org.costate.cli.enclose;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.costate.core.InputException;
import org.costate.core.internal.text.Numbers;
import org.costate.estimation.internal.binding.Measurements;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Evenly spaced instants, worked out in decimal so that the third of 0.1, 0.2, ... is 0.3. */
final class InstantOptions {
    private static final BigDecimal USUAL_STEPS = BigDecimal.valueOf(100);
    private static final int MOST_INSTANTS = 1_000_000;

    @Option(names = "--until", paramLabel = "T", description = "The last instant (default: that of the data).")
    private @Nullable Double until;

    @Option(names = "--every", paramLabel = "DT", description = "The time between instants (default: a hundredth).")
    private @Nullable Double every;

    /** Returns the instants from the initial one to the last, both included, if either option was given. */
    Optional<double[]> instants(Measurements data) {
        if (until == null && every == null) {
            return Optional.empty();
        }
        double end = until == null ? data.end() : until;
        if (!(end > data.start() && Double.isFinite(end))) {
            throw new InputException("give --until an instant after the initial one, " + Numbers.exact(data.start()));
        }
        if (every != null && !(Double.isFinite(every) && every * MOST_INSTANTS >= end - data.start())) {
            throw new InputException("--every is " + Numbers.exact(every)
                    + "; give a positive time that makes no more than " + MOST_INSTANTS + " instants");
        }
        BigDecimal first = BigDecimal.valueOf(data.start());
        BigDecimal step =
                every == null ? BigDecimal.valueOf(end).subtract(first).divide(USUAL_STEPS) : BigDecimal.valueOf(every);
        DoubleStream before = Stream.iterate(first, step::add)
                .mapToDouble(BigDecimal::doubleValue)
                .takeWhile(time -> time < end);
        return Optional.of(
                DoubleStream.concat(before, DoubleStream.of(end)).distinct().toArray());
    }
}
