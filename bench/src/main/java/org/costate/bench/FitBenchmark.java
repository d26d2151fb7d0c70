package org.costate.bench;

import java.util.concurrent.TimeUnit;
import org.costate.bench.workload.Workloads;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Evaluations;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** The cost, its gradient, the Jacobian and the default fit of each workload, from the model's starts. */
public class FitBenchmark extends Timed {
    private static final Control ONE_THREAD = Control.defaults().withThreads(1);

    /** {@code heat-100} and {@code heat-1000} may be asked for too, though their fits are slow. */
    @Param({"r3c2", "gasoil", "methanol", "lynx-hare", "robertson"})
    public String workload;

    private Problem problem;
    private Evaluations evaluations;

    @Setup
    public void prepare() {
        problem = Workloads.named(workload).problem();
        evaluations = new Evaluations(problem);
    }

    @Benchmark
    public double cost() {
        return evaluations.cost();
    }

    @Benchmark
    public double[] gradient() {
        return evaluations.gradient();
    }

    @Benchmark
    public double[][] jacobian() {
        return evaluations.jacobian();
    }

    @Benchmark
    @Warmup(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
    public Fit fit() {
        Fit fit = Solver.automatic().solve(problem, ONE_THREAD);
        if (!fit.converged()) {
            throw new IllegalStateException("a fit that does not converge has no time: " + fit.message());
        }
        return fit;
    }
}
