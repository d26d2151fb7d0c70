package org.costate.bench;

import org.costate.bench.workload.LargeModels;
import org.costate.bench.workload.Workload;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.estimation.internal.objective.Evaluations;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** The time of one explicit or implicit step of a large model. */
@Warmup(iterations = 3, time = 1)
public class StepBenchmark extends Timed {
    private static final int STEPS = 100;
    private static final double LENGTH = 1e-3;

    @Param({"heat-1000", "heat-10000", "reactions-500"})
    public String model;

    @Param({"RK4", "CRANK_NICOLSON"})
    public Scheme scheme;

    private Evaluations evaluations;

    @Setup
    public void prepare() {
        Workload workload = LargeModels.measuredUntil(LargeModels.text(model), STEPS * LENGTH, 1);
        evaluations = new Evaluations(workload.problem(Stepping.of(scheme).withStep(LENGTH)));
    }

    @Benchmark
    @OperationsPerInvocation(STEPS)
    public double step() {
        return evaluations.cost();
    }
}
