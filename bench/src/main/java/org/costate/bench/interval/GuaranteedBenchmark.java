package org.costate.bench.interval;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.costate.bench.Timed;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.interval.Inversion;
import org.costate.interval.Limits;
import org.costate.interval.Precision;
import org.costate.interval.Sivia;
import org.costate.interval.StateEstimator;
import org.costate.interval.Tube;
import org.costate.symbolic.Formulas;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Warmup;

/** Whole guaranteed computations on one thread, from a compiled model and simulated data to the result. */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 3, time = 1)
public class GuaranteedBenchmark extends Timed {
    private static final Limits ONE_THREAD = Limits.defaults().withThreads(1);

    private final Model compartments = Formulas.compile("""
            constant k01 = 1
            parameter k12 in [0.01, 2]
            parameter k21 in [0.01, 2]
            x1' = -(k01 + k21)*x1 + k12*x2
            x2' = k21*x1 - k12*x2
            x1(0) = 1
            x2(0) = 0
            observe x2: within 0.005
            """);

    private final Dataset amounts = Dataset.of(Map.of(
            "t", numbers("1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16"),
            "x2", numbers(".109 .103 .079 .057 .04 .028 .02 .014 .01 .007 .005 .003 .002 .002 .001 .001")));

    private final Model exponentials = Formulas.compile("""
            parameter p1 in [-0.1, 1.5]
            parameter p2 in [-0.1, 1.5]
            input x
            observe y = 20*exp(-p1*x) - 8*exp(-p2*x): within 0.5*abs(measured) + 1
            """);

    private final Dataset curve = Dataset.of(Map.of(
            "x", numbers("0.75 1.5 2.25 3 6 9 13 17 21 25"),
            "y", numbers("7.39 4.09 1.74 0.097 -2.57 -2.71 -2.07 -1.44 -0.98 -0.66")));

    private final Model lorenz = Formulas.compile("""
            x' = 10*(y - x)
            y' = x*(28 - z) - y
            z' = x*y - 8/3*z
            x(0) = 15
            y(0) = 15
            z(0) = 36
            """);

    private static double[] numbers(String text) {
        return Pattern.compile(" ")
                .splitAsStream(text)
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    @Benchmark
    public Inversion compartments() {
        return new Sivia()
                .withLimits(ONE_THREAD)
                .withPrecision(Precision.width(0.002))
                .invert(compartments, amounts);
    }

    @Benchmark
    public Inversion exponentials() {
        return new Sivia()
                .withLimits(ONE_THREAD)
                .withPrecision(Precision.width(0.0001))
                .invert(exponentials, curve);
    }

    @Benchmark
    public Tube lorenz() {
        return new StateEstimator().withLimits(ONE_THREAD).enclose(lorenz, Dataset.empty(), 20);
    }
}
