package org.costate.bench;

import org.costate.bench.workload.LargeModels;
import org.costate.estimation.internal.objective.Evaluations;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** The cost, the adjoint gradient and the tangents of a rod at default settings, as its parameters grow. */
@Warmup(iterations = 2, time = 1)
public class ParametersBenchmark extends Timed {
    @Param({"5", "100", "1000"})
    public int parameters;

    private Evaluations evaluations;

    @Setup
    public void prepare() {
        evaluations = new Evaluations(
                LargeModels.measuredUntil(LargeModels.rod(parameters), 0.1, 10).problem());
    }

    @Benchmark
    public double cost() {
        return evaluations.cost();
    }

    @Benchmark
    public double[] adjoint() {
        return evaluations.gradient();
    }

    @Benchmark
    public double[][] tangent() {
        return evaluations.jacobian();
    }
}
