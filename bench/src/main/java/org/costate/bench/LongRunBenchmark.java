package org.costate.bench;

import java.util.concurrent.TimeUnit;
import org.costate.bench.workload.Workload;
import org.costate.bench.workload.Workloads;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.estimation.internal.objective.Evaluations;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** A gradient over a million steps of a model with 100 states, whose 800 MB of states must pass through 256 MB. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.SECONDS)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
@Fork(value = 1, jvmArgsAppend = "-Xmx256m")
public class LongRunBenchmark extends Timed {
    @Param({"10000", "1000000"})
    public int steps;

    private Evaluations evaluations;

    @Setup
    public void prepare() {
        Workload rod = Workloads.named("heat-100");
        double[] times = rod.column("t");
        evaluations = new Evaluations(rod.problem(Stepping.of(Scheme.RK4).withStep(times[times.length - 1] / steps)));
    }

    @Benchmark
    public double[] gradient() {
        return evaluations.gradient();
    }
}
