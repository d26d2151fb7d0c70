package org.costate.cli.bench;

import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** What JMH calls. JMH makes the instances itself, so the operation reaches them through a static field. */
@State(Scope.Thread)
public class Work {
    static volatile @Nullable Supplier<Object> handedOver;

    private Supplier<Object> operation;

    /** Creates the state, for JMH to set up. */
    public Work() {}

    @Setup
    public void takeOver() {
        operation = Objects.requireNonNull(handedOver);
    }

    @Benchmark
    public Object run() {
        return operation.get();
    }
}
