package org.costate.bench.solvers;

import java.util.concurrent.TimeUnit;
import org.costate.bench.Timed;
import org.costate.core.Problem;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.Multistart;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Warmup;

/** Forty starts on the pendulum, on one thread and on two. */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 2)
@Measurement(iterations = 4, time = 2)
public class MultistartBenchmark extends Timed {
    @Param({"1", "2"})
    public int threads;

    private final Problem problem = SampleProblems.pendulum().problem(1);

    @Benchmark
    public Fit fortyStarts() {
        return MethodTable.requireConverged(
                new Multistart(40).solve(problem, Control.defaults().withThreads(threads)));
    }
}
