package org.costate.bench.thermal;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.costate.bench.Timed;
import org.costate.solvers.Control;
import org.costate.solvers.Estimate;
import org.costate.thermal.Comparison;
import org.costate.thermal.Network;
import org.costate.thermal.ThermalOptions;
import org.costate.thermal.ThermalProblem;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Warmup;

/** A stochastic fit of three nodes to 4,000 rows, and the comparison of the catalogue, on one thread. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.SECONDS)
public class StochasticBenchmark extends Timed {
    private final ThermalOptions options = ThermalOptions.defaults().withStochastic(true);
    private final Control control = Control.defaults().withThreads(1);
    private final SimulatedBuilding house = SimulatedBuilding.disturbed();
    private final List<Network> catalogue =
            Network.catalogueNames().stream().map(Network::catalogue).toList();

    @Benchmark
    @Warmup(iterations = 8)
    @Measurement(iterations = 4)
    public Estimate fit() {
        return ThermalProblem.of(house.network(), house.data(), options)
                .fit(control)
                .estimate("heat_loss");
    }

    @Benchmark
    @Warmup(iterations = 1)
    @Measurement(iterations = 1)
    public Comparison compare() {
        return Comparison.of(catalogue, house.data(), options, Comparison.USUAL_HOLDOUT, control);
    }
}
