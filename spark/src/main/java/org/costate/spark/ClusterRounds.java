package org.costate.spark;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.costate.interval.Limits;
import org.costate.interval.internal.search.Rounds;
import org.costate.interval.internal.search.SearchBudget;

/** Runs each round of a guaranteed search as one job. */
final class ClusterRounds {
    private static final int TASKS_A_CORE = 2;

    private ClusterRounds() {}

    /** Makes what examines boxes on an executor. It is packed, so it must be plain data. */
    interface Examiner<T, F> {
        Function<T, F> open(Cargo.Contents contents, SearchBudget budget);
    }

    private record Share<T, F>(Examiner<T, F> examiner, List<T> tasks) {}

    /** Returns rounds that are dealt out to a few tasks for each core. */
    static <T, F> Rounds<T, F> of(SparkSession spark, Broadcast<Cargo> cargo, Examiner<T, F> examiner) {
        return tasks -> {
            int count =
                    Math.min(tasks.size(), TASKS_A_CORE * Cargo.context(spark).defaultParallelism());
            List<byte[]> shares = IntStream.range(0, count)
                    .mapToObj(share ->
                            List.copyOf(tasks.subList(bound(share, count, tasks), bound(share + 1, count, tasks))))
                    .map(some -> Packing.pack(new Share<>(examiner, some)))
                    .toList();
            return Cargo.context(spark)
                    .parallelize(shares, Math.max(1, count))
                    .map(share -> Packing.pack(
                            examine(cargo.value().open(), (Share<?, ?>) Packing.unpack(share, Object.class))))
                    .collect()
                    .stream()
                    .flatMap(bytes -> ClusterRounds.<F>findings(bytes).stream())
                    .map(Optional::of)
                    .toList();
        };
    }

    private static int bound(int share, int count, List<?> tasks) {
        return (int) ((long) share * tasks.size() / count);
    }

    @SuppressWarnings("unchecked") // The bytes are those of the list that the examiner's findings were put in.
    private static <F> List<F> findings(byte[] bytes) {
        return Packing.unpack(bytes, List.class);
    }

    private static <T, F> List<F> examine(Cargo.Contents contents, Share<T, F> share) {
        Limits limits = Limits.defaults().withCancellation(TaskContext.get()::isInterrupted);
        return share.tasks().stream()
                .map(share.examiner().open(contents, new SearchBudget(limits)))
                .toList();
    }
}
