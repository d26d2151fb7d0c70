package org.costate.bench;

import org.costate.bench.workload.Workload;
import org.costate.bench.workload.Workloads;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.estimation.internal.objective.Evaluations;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The cost and its gradient under each scheme. */
public class SchemeBenchmark extends Timed {
    private static final int STEPS_IN_LAST_GAP = 4;

    /** A nonlinear workload serves too, for every scheme but {@code EXACT}. */
    @Param("r3c2")
    public String workload;

    @Param({"EXACT", "EXPLICIT", "STIFF", "EULER", "IMPLICIT_EULER", "CRANK_NICOLSON", "RK4"})
    public Scheme scheme;

    private Evaluations evaluations;

    @Setup
    public void prepare() {
        Workload chosen = Workloads.named(workload);
        double[] times = chosen.column("t");
        double step = (times[times.length - 1] - times[times.length - 2]) / STEPS_IN_LAST_GAP;
        Stepping stepping =
                switch (scheme) {
                    case AUTO, EXACT, EXPLICIT, STIFF -> Stepping.of(scheme);
                    default -> Stepping.of(scheme).withStep(step);
                };
        evaluations = new Evaluations(chosen.problem(stepping));
    }

    @Benchmark
    public double cost() {
        return evaluations.cost();
    }

    @Benchmark
    public double[] gradient() {
        return evaluations.gradient();
    }
}
