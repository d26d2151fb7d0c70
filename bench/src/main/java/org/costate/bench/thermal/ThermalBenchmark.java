package org.costate.bench.thermal;

import java.util.concurrent.TimeUnit;
import org.costate.bench.Timed;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.thermal.ThermalOptions;
import org.costate.thermal.ThermalProblem;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** From data in memory to a heat loss with its error: binding, starts, the search, the fit and its diagnosis. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.SECONDS)
@Warmup(iterations = 1)
@Measurement(iterations = 2)
public class ThermalBenchmark extends Timed {
    @Param({"house-month", "house-year", "ten-zones"})
    public String building;

    @Param("false")
    public boolean stochastic;

    private SimulatedBuilding simulated;

    @Setup
    public void simulate() {
        simulated = SimulatedBuilding.named(building);
    }

    @Benchmark
    public Estimate fit() {
        Fit fit = ThermalProblem.of(
                        simulated.network(),
                        simulated.data(),
                        ThermalOptions.defaults().withStochastic(stochastic))
                .fit();
        if (!fit.converged()) {
            throw new IllegalStateException("a fit that fails is not worth timing: " + fit.message());
        }
        return fit.estimate("heat_loss");
    }
}
