package org.costate.bench.solvers;

import java.util.Objects;
import org.costate.bench.Timed;
import org.costate.bench.workload.Workloads;
import org.costate.core.Problem;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A whole warm fit from the model's starts, by each method on one thread. */
public class SolverBenchmark extends Timed {
    @Param("gasoil")
    public String workload;

    @Param({"lm", "quasilinear", "bfgs", "gradient", "evolution", "hybrid"})
    public String method;

    private Problem problem;
    private Solver solver;

    @Setup
    public void prepare() {
        problem = Workloads.named(workload).problem();
        solver = Objects.requireNonNull(MethodTable.solvers().get(method));
    }

    @Benchmark
    public Fit fit() {
        return MethodTable.requireConverged(
                solver.solve(problem, Control.defaults().withThreads(1)));
    }
}
