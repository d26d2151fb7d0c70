package org.costate.bench;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.BenchmarkListEntry;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Calls every benchmark once, with the first value of each of its parameters, and fails if one does. */
public final class RunOnce {
    private RunOnce() {}

    /** Takes no arguments. */
    public static void main(String[] arguments) throws RunnerException {
        Set<BenchmarkListEntry> benchmarks = BenchmarkList.defaultList()
                .getAll(OutputFormatFactory.createFormatInstance(System.out, VerboseMode.SILENT), List.of());
        if (benchmarks.isEmpty()) {
            throw new IllegalStateException("JMH's generator has found no benchmark");
        }
        for (BenchmarkListEntry benchmark : benchmarks) {
            System.out.println(benchmark.getUsername());
            ChainedOptionsBuilder options = new OptionsBuilder()
                    .include("^" + Pattern.quote(benchmark.getUsername()) + "$")
                    .mode(Mode.SingleShotTime)
                    .forks(0)
                    .warmupIterations(0)
                    .measurementIterations(1)
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT);
            benchmark.getParams().orElse(Map.of()).forEach((name, values) -> options.param(name, values[0]));
            new Runner(options.build()).runSingle();
        }
    }
}
