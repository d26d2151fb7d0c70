package org.costate.bench.solvers;

import java.util.concurrent.TimeUnit;
import org.costate.bench.Timed;
import org.costate.core.Problem;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** The first default fit of an unknown function, with twice as many points as knots, in a new JVM. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.SECONDS)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
public class KnotsBenchmark extends Timed {
    @Param({"200", "2000"})
    public int knots;

    @Param({"0.001", "auto"})
    public String weight;

    private Problem problem;

    @Setup
    public void prepare() {
        problem = SampleProblems.source(knots, weight).problem(1);
    }

    @Benchmark
    public Fit fit() {
        return MethodTable.requireConverged(Solver.automatic().solve(problem));
    }
}
