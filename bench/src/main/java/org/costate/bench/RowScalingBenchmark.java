package org.costate.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.data.DataFiles;
import org.costate.solvers.Fit;
import org.costate.solvers.LevenbergMarquardt;
import org.costate.symbolic.Formulas;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** How reading and fitting grow with the rows of a simulated logger's file, in a heap of 512 MB. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
        value = 1,
        jvmArgsAppend = {"-Xmx512m", "-XX:+UseSerialGC"})
@Warmup(iterations = 3)
@Measurement(iterations = 5)
public class RowScalingBenchmark {
    private static final int STEP_SECONDS = 60;
    private static final double CAPACITY = 8e6;
    private static final double RESISTANCE = 0.006;
    private static final String MODEL = """
            parameter c = 5e6 in [1e5, 1e10]
            parameter r = 0.01 in [1e-5, 1]
            input T_out, Q: hold
            c*T' = Q - (T - T_out)/r
            T(start) = 20
            observe T_in = T
            """;

    @Param({"100000", "1000000"})
    public int rows;

    private Path file;
    private Model model;

    /** Creates the state, for JMH to fill in. */
    public RowScalingBenchmark() {}

    /** Writes the exact response of a room to held inputs, with noise, under ISO 8601 dates. */
    @Setup
    public void write() throws IOException {
        model = Formulas.compile(MODEL);
        file = Files.createTempFile("costate-rows", ".csv");
        Random random = new Random(1);
        Instant start = Instant.parse("2024-01-01T00:00:00Z");
        double decay = Math.exp(-STEP_SECONDS / (RESISTANCE * CAPACITY));
        double indoor = 20;
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("Date,T_out,Q,T_in\n");
            for (int row = 0; row < rows; row++) {
                double outdoor = Math.rint(500 + 400 * Math.sin(2 * Math.PI * row / 1440)) / 100;
                int heating = row % 1000 < 600 ? 4000 : 0;
                double measured = Math.rint(100 * indoor + 5 * random.nextGaussian()) / 100;
                out.write(start.plusSeconds((long) STEP_SECONDS * row) + "," + outdoor + "," + heating + "," + measured
                        + "\n");
                double steady = outdoor + RESISTANCE * heating;
                indoor = steady + (indoor - steady) * decay;
            }
        }
    }

    @TearDown
    public void delete() throws IOException {
        Files.delete(file);
    }

    /** From the file to a problem that is ready to solve. */
    @Benchmark
    public Problem read() {
        return Problem.of(model, DataFiles.read(file));
    }

    /** From the file to the estimates, which must be the true values. */
    @Benchmark
    public Fit readAndFit() {
        Fit fit = new LevenbergMarquardt().solve(read());
        if (Math.abs(fit.estimate("r").value() / RESISTANCE - 1) > 1e-3) {
            throw new IllegalStateException("The fit missed the simulated resistance: " + fit.estimate("r"));
        }
        return fit;
    }
}
