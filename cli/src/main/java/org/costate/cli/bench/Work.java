package org.costate.cli.bench;

import java.lang.management.ManagementFactory;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** What JMH calls. JMH makes the instances itself, so the operation reaches them through a static field. */
@State(Scope.Thread)
public class Work {
    static volatile @Nullable Supplier<Object> handedOver;

    /** The processor time of the last round's thread, which JMH makes anew for each round. */
    static volatile double usedSeconds;

    private Supplier<Object> operation;

    /** Creates the state, for JMH to set up. */
    public Work() {}

    @Setup
    public void takeOver() {
        operation = Objects.requireNonNull(handedOver);
    }

    @TearDown
    public void account() {
        usedSeconds = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
    }

    @Benchmark
    public Object run() {
        return operation.get();
    }
}
