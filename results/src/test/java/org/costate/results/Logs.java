package org.costate.results;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.core.Warning;
import org.costate.core.internal.table.Experiments;
import org.costate.data.ReadOptions;
import org.costate.data.internal.ReadRequest;
import org.costate.data.internal.TableFiles;
import org.costate.solvers.Fit;
import org.costate.solvers.LevenbergMarquardt;

/** Simulated data, as the text of a file. */
final class Logs {
    private Logs() {}

    static Dataset read(String csv) {
        return read(csv, ReadOptions.defaults());
    }

    static Dataset read(String csv, ReadOptions options) {
        return Experiments.of(List.of(TableFiles.read(
                        new ByteArrayInputStream(csv.getBytes(StandardCharsets.UTF_8)),
                        ReadRequest.of("log.csv", options))
                .table()));
    }

    /** Returns a table of t = from, from + 1, … to, and an input u. */
    static Dataset inputs(int from, int to) {
        return Dataset.of(inputColumns(from, to));
    }

    private static Map<String, double[]> inputColumns(int from, int to) {
        double[] t = IntStream.rangeClosed(from, to).asDoubleStream().toArray();
        return new HashMap<>(Map.of(
                "t",
                t,
                "u",
                Arrays.stream(t).map(time -> 5 + 4 * Math.sin(time / 3)).toArray()));
    }

    /** Returns such a table with a part of some measurements y, which begin at t = 0. */
    static Dataset measured(double[] y, int from, int to) {
        Map<String, double[]> columns = inputColumns(from, to);
        columns.put("y", Arrays.copyOfRange(y, from, to + 1));
        return Dataset.of(columns);
    }

    static double[] noisy(double[] values, double deviation) {
        Random random = new Random(1);
        return Arrays.stream(values)
                .map(value -> value + deviation * random.nextGaussian())
                .toArray();
    }

    static SavedFit fit(Model model, Dataset data) {
        Fit fit = new LevenbergMarquardt().solve(Problem.of(model, data));
        assertThat(fit.converged()).as(fit.message()).isTrue();
        return SavedFit.of(fit);
    }

    static List<String> codes(List<Warning> warnings) {
        return warnings.stream().map(Warning::code).toList();
    }

    static double[] tail(double[] values, int count) {
        return Arrays.copyOfRange(values, values.length - count, values.length);
    }
}
