package org.costate.solvers.internal.blackbox;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The central differences that were taken, by their point. Their steps depend on all that a search had learnt, so one
 * who examines its result could not ask for the same runs again.
 */
public final class SlopeArchive {
    /** If two searches end at one point, which of them is kept must not depend on which was faster. */
    private static final BinaryOperator<OutputSlopes> BETTER = BinaryOperator.minBy(
            Comparator.comparingDouble(OutputSlopes::blur).thenComparing(OutputSlopes::steps, Arrays::compare));

    private record Entry(AtomicReference<@Nullable OutputSlopes> slopes, long numbers) {}

    private final Memo<List<Point>, Entry> entries = new Memo<>(Entry::numbers);

    private AtomicReference<@Nullable OutputSlopes> entry(double[] point, int[] free, int outputs) {
        Point varied = new Point(Arrays.stream(free).asDoubleStream().toArray());
        return entries.get(
                        List.of(new Point(point), varied),
                        () -> new Entry(new AtomicReference<>(), (free.length + 3L) * outputs))
                .slopes();
    }

    void keep(OutputSlopes slopes, int[] free) {
        entry(slopes.point(), free, slopes.outputs().length)
                .updateAndGet(old -> old == null ? slopes : BETTER.apply(old, slopes));
    }

    @Nullable
    OutputSlopes find(double[] point, int[] free, int outputs) {
        return entry(point, free, outputs).get();
    }

    void clear() {
        entries.clear();
    }
}
