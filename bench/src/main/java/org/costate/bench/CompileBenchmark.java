package org.costate.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.costate.bench.workload.LargeModels;
import org.costate.core.Linearization;
import org.costate.core.Problem;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Warmup;

/**
 * From a model's text to all its kernels, in a new Java process. The
 * process takes one short step with its adjoint and a tangent, because kernels are made when they are first needed.
 */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
public class CompileBenchmark extends Timed {
    @Param({"heat-100", "heat-1000", "heat-10000", "reactions-500"})
    public String model;

    @Benchmark
    public void textToKernels() throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                CompileBenchmark.class.getName(),
                model);
        if (builder.inheritIO().start().waitFor() != 0) {
            throw new IllegalStateException("compiling " + model + " failed");
        }
    }

    /** Is the process that is timed; it takes the model's name. */
    public static void main(String[] arguments) {
        Problem problem = LargeModels.measuredUntil(LargeModels.text(arguments[0]), 1e-4, 1)
                .problem();
        Linearization start = problem.linearize(problem.start());
        start.multiply(start.gradient());
    }
}
