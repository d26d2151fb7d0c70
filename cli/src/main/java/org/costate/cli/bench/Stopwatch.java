package org.costate.cli.bench;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Statistics;

/**
 * Times an operation with JMH, in rounds, until Java's compiler has settled: how long that takes depends on the model.
 *
 * <p>JMH does not fork. This process holds one model only, and its data may have come from a pipe.
 */
final class Stopwatch {
    private static final double ROUND_SECONDS = 0.6;
    private static final int ITERATIONS = 5;
    private static final int QUIET_ROUNDS = 2;

    /** The share of a round that the compiler may work for, if the round is to count as quiet. */
    private static final double QUIET = 0.05;

    /** The resolution of the clock of a process. */
    private static final double TICK_SECONDS = 0.01;

    /** HotSpot optimizes what runs once in an operation only after this many calls, and is quiet until then. */
    private static final int CALLS_TO_OPTIMIZE = 20_000;

    /** Where those calls would take longer, such code is too small a share of the operation to wait for. */
    private static final double LONGEST_WAIT_SECONDS = 10;

    private Stopwatch() {}

    /**
     * Returns the timing of the last round. There is always one.
     *
     * @param seconds after which no further round starts
     */
    static synchronized Timing time(Supplier<Object> operation, double seconds, BooleanSupplier interrupted) {
        // JMH's lock file would refuse a second command, or one whose user cannot write that file.
        System.setProperty("jmh.ignoreLock", "true");
        // The first call derives and compiles what it needs. Its failure would come wrapped from inside JMH.
        double first = now();
        Objects.requireNonNull(operation.get());
        double start = now();
        double each = start - first;
        Work.handedOver = operation;
        try {
            for (int quiet = 0; ; ) {
                double before = otherSeconds();
                Statistics round = round(each, Math.min(ROUND_SECONDS, seconds / 4));
                double compiling = otherSeconds() - before - Work.usedSeconds;
                quiet = compiling <= QUIET * Work.usedSeconds + TICK_SECONDS ? quiet + 1 : 0;
                each = round.getMin() / 1e6;
                // One slow operation is its own warm-up.
                boolean warm = quiet >= (each > ROUND_SECONDS ? 1 : QUIET_ROUNDS);
                double wait = CALLS_TO_OPTIMIZE * round.getMean() / 1e6;
                boolean early = wait <= LONGEST_WAIT_SECONDS && now() - start < wait + ROUND_SECONDS;
                if ((warm && !early) || now() - start + each > seconds || interrupted.getAsBoolean()) {
                    return new Timing(round.getPercentile(50), round.getMin(), round.getMax(), warm);
                }
            }
        } finally {
            Work.handedOver = null;
        }
    }

    private static Statistics round(double each, double seconds) {
        Options options = new OptionsBuilder()
                .include(Pattern.quote(Work.class.getName()))
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.MICROSECONDS)
                .forks(0)
                .threads(1)
                .warmupIterations(0)
                .measurementIterations(each > seconds ? 1 : ITERATIONS)
                .measurementTime(TimeValue.microseconds(1 + (long) (1e6 * seconds / ITERATIONS)))
                .syncIterations(false)
                .timeout(TimeValue.days(365))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build();
        try {
            return new Runner(options).runSingle().getPrimaryResult().getStatistics();
        } catch (RunnerException failure) {
            throw new IllegalStateException("JMH failed: " + failure.getMessage(), failure);
        }
    }

    /**
     * Returns the processor time of the process, less this thread's and the collector's. What JMH's thread leaves of it
     * is the compiler's, whose own counter hides a compilation until it has ended.
     */
    private static double otherSeconds() {
        long process = ProcessHandle.current()
                .info()
                .totalCpuDuration()
                .map(Duration::toNanos)
                .orElse(0L);
        double collecting = 0;
        for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
            collecting += collector.getCollectionTime() / 1e3;
        }
        return (process - ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime()) / 1e9 - collecting;
    }

    static double now() {
        return System.nanoTime() / 1e9;
    }
}
