package org.costate.bench.workload;

import static org.costate.bench.workload.Workload.series;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.costate.core.Model;
import org.costate.symbolic.Formulas;

/** The workloads that Costate and its peers are timed on. */
public final class Workloads {
    private static final int HOURS = 720;

    private Workloads() {}

    /** Returns a workload by the name of its model; {@code heat-1000} is the rod with that many cells. */
    public static Workload named(String name) {
        if (name.startsWith("heat-")) {
            return heat(Integer.parseInt(name.substring("heat-".length())));
        }
        Model model = Formulas.compile(name, text(name));
        return switch (name) {
            case "r3c2" -> building(model);
            case "gasoil" ->
                Workload.simulated(
                        model,
                        Map.of("p1", 12.0, "p2", 8.0, "p3", 1.0),
                        instants(21, i -> 0.95 * Math.pow(i / 20.0, 1.5)),
                        0.011);
            case "methanol" ->
                Workload.simulated(
                        model,
                        Map.of("p[1]", 1.8, "p[2]", 2.2, "p[3]", 1.9, "p[4]", 1.8, "p[5]", 0.0),
                        instants(17, i -> 1.12 * Math.pow(i / 16.0, 1.3)),
                        0.013);
            case "lynx-hare" ->
                Workload.simulated(
                        model,
                        Map.of("alpha", 0.48, "beta", 0.025, "gamma", 0.93, "delta", 0.028, "hare(start)", 35.0),
                        instants(21, i -> i),
                        3.8);
            case "robertson" ->
                Workload.simulated(
                        model,
                        Map.of("k1", 0.04, "k2", 3e7, "k3", 1e4),
                        instants(30, i -> Math.pow(10, -3 + 7 * i / 29.0)),
                        0.003);
            default -> throw new IllegalArgumentException("no workload is called " + name);
        };
    }

    /** Returns the text of the rod's model, for a number of cells that is a multiple of 10. */
    public static String heatText(int cells) {
        return text("heat").replace("constant n = 100", "constant n = " + cells);
    }

    /** Returns a rod whose conductances vary along it, measured at 10 places and 50 instants. */
    private static Workload heat(int cells) {
        Map<String, Double> truth = new HashMap<>();
        for (int i = 1; i < cells; i++) {
            truth.put("k[" + i + "]", 100 + 40 * Math.sin(9.0 * i / cells));
        }
        Model model = Formulas.compile("heat", heatText(cells));
        return Workload.simulated(model, truth, instants(50, i -> (i + 1) / 10.0), 0.002);
    }

    /** Returns a month of hourly weather, heating in blocks of six hours, and the indoor temperature. */
    private static Workload building(Model model) {
        Random random = new Random(2);
        double[] heaterOn = series(HOURS / 6, block -> random.nextDouble() < 0.4 ? 1 : 0);
        double[] clearness = series(HOURS / 24, day -> 0.2 + 0.8 * random.nextDouble());
        Map<String, double[]> given = instants(HOURS, hour -> 3600.0 * hour);
        given.put(
                "Text",
                series(
                        HOURS,
                        hour -> 6
                                + 4 * Math.sin(Math.PI * (hour - 9) / 12)
                                + 3 * Math.sin(hour / 37.0)
                                + 0.3 * random.nextGaussian()));
        given.put("Qres", series(HOURS, hour -> 2400 * heaterOn[hour / 6]));
        given.put("Qs", series(HOURS, hour -> 1000 * clearness[hour / 24] * daylight(hour % 24)));
        // The model takes its initial state from the first measurement, so that one is exact.
        given.put("Tint", series(HOURS, hour -> 18));
        Map<String, Double> truth = Map.of("c_res", 6.5e6, "c_s", 4.2e7, "r_i", 0.0022, "r_0", 0.014, "r_f", 0.025);
        Workload workload = Workload.simulated(model, truth, given, 0.05);
        workload.column("Tint")[0] = 18;
        return workload;
    }

    private static double daylight(int hour) {
        return hour > 6 && hour < 18 ? Math.sin(Math.PI * (hour - 6) / 12) : 0;
    }

    static Map<String, double[]> instants(int size, IntToDoubleFunction time) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        columns.put("t", series(size, time));
        return columns;
    }

    private static String text(String name) {
        try (InputStream stream = Workloads.class.getResourceAsStream(name + ".model")) {
            if (stream == null) {
                throw new IllegalArgumentException("no workload is called " + name);
            }
            return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
