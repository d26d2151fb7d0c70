package org.costate.bench.thermal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Simulation;
import org.costate.symbolic.Formulas;
import org.costate.thermal.Network;
import org.costate.thermal.NetworkBuilder;
import org.costate.thermal.ThermalOptions;

/** A network, and seeded data that it gave under invented weather and heating. */
public record SimulatedBuilding(Network network, Dataset data) {
    private static final double DAY = 86_400;
    private static final double SENSOR_ERROR = 0.05;

    /** In W: the spread of the heat that no column logs. */
    private static final double STRAY_HEAT = 200;

    /** Returns {@code house-month} (hourly), {@code house-year} (every minute) or {@code ten-zones} (every ten). */
    public static SimulatedBuilding named(String name) {
        return switch (name) {
            case "house-month" -> house(30, 3600);
            case "house-year" -> house(365, 60);
            case "ten-zones" -> zones(10);
            default -> throw new IllegalArgumentException("there is no building " + name);
        };
    }

    /** Returns 4,000 hours of a house with a heater and an envelope, whose air is also disturbed. */
    static SimulatedBuilding disturbed() {
        Map<String, Double> truth = Map.of(
                "c_i",
                5e6,
                "c_e",
                4e7,
                "c_h",
                1e6,
                "r_ie",
                0.002,
                "r_ih",
                0.003,
                "r_ea",
                0.009,
                "T_i(start)",
                19.0,
                "T_e(start)",
                16.0,
                "T_h(start)",
                22.0);
        return simulate(Network.catalogue("TiTeTh"), truth, List.of("heating"), 4000, 3600, STRAY_HEAT);
    }

    private static SimulatedBuilding house(int days, double step) {
        Map<String, Double> truth = Map.of(
                "c_res",
                6e6,
                "c_s",
                4.5e7,
                "r_i",
                0.002,
                "r_0",
                0.012,
                "r_f",
                0.02,
                "T_i(start)",
                19.0,
                "T_s(start)",
                17.0);
        return simulate(Network.catalogue("r3c2"), truth, List.of("heating"), (int) (days * DAY / step), step, 0);
    }

    /** A row of rooms, each with air, a wall, a heater and a sensor: 20 states and 69 unknowns. */
    private static SimulatedBuilding zones(int count) {
        SplittableRandom random = new SplittableRandom(count);
        NetworkBuilder builder = Network.builder("zones").boundary("outdoor");
        Map<String, Double> truth = new HashMap<>();
        Map<String, Double> typical =
                new TreeMap<>(Map.of("c_air", 3e6, "c_wall", 3e7, "r_in", 0.002, "r_out", 0.015, "r_window", 0.03));
        List<String> heaters = new ArrayList<>();
        for (int zone = 1; zone <= count; zone++) {
            builder.zone("air" + zone, "c_air" + zone)
                    .node("wall" + zone, "c_wall" + zone)
                    .resistance("r_in" + zone, "air" + zone, "wall" + zone)
                    .resistance("r_out" + zone, "wall" + zone, "outdoor")
                    .resistance("r_window" + zone, "air" + zone, "outdoor")
                    .heat("heating" + zone, "air" + zone)
                    .sensor("indoor" + zone, "air" + zone);
            for (Map.Entry<String, Double> value : typical.entrySet()) {
                truth.put(value.getKey() + zone, value.getValue() * Math.exp(random.nextDouble(-0.7, 0.7)));
            }
            if (zone > 1) {
                builder.resistance("r_next" + zone, "air" + (zone - 1), "air" + zone);
                truth.put("r_next" + zone, 0.02 * Math.exp(random.nextDouble(-0.7, 0.7)));
            }
            truth.put("air" + zone + "(start)", 19.0);
            truth.put("wall" + zone + "(start)", 17.0);
            heaters.add("heating" + zone);
        }
        return simulate(builder.build(), truth, heaters, 4320, 600, 0);
    }

    private static SimulatedBuilding simulate(
            Network network, Map<String, Double> truth, List<String> heaters, int rows, double step, double strayHeat) {
        Random random = new Random(1);
        double[] times = IntStream.range(0, rows).mapToDouble(row -> row * step).toArray();
        Map<String, double[]> columns = new HashMap<>(Map.of("t", times));
        columns.put(
                "outdoor",
                Arrays.stream(times)
                        .map(time -> 5 - 4 * Math.cos(2 * Math.PI * time / DAY) + 5 * Math.sin(time / (1.3 * DAY)))
                        .toArray());
        columns.put(
                "solar",
                Arrays.stream(times)
                        .map(time ->
                                Math.max(0, -Math.cos(2 * Math.PI * time / DAY)) * (700 + 500 * Math.sin(time / DAY)))
                        .toArray());
        for (String heater : heaters) {
            double[] levels = random.doubles((long) Math.ceil(8 * rows * step / DAY), 0, 3000)
                    .toArray();
            columns.put(
                    heater,
                    Arrays.stream(times)
                            .map(time -> levels[(int) (8 * time / DAY)])
                            .toArray());
        }
        Model model =
                Formulas.compile(network.modelText(ThermalOptions.defaults())).withValues(truth);
        model.observed().forEach(sensor -> columns.put(sensor, new double[times.length]));
        Map<String, double[]> felt = new HashMap<>(columns);
        Random unseen = new Random(2);
        for (String input : List.of("solar", heaters.get(0))) {
            felt.put(
                    input,
                    Arrays.stream(columns.get(input))
                            .map(power -> power + strayHeat * unseen.nextGaussian())
                            .toArray());
        }
        Simulation simulation = Simulation.of(model, Dataset.of(felt));
        for (String sensor : model.observed()) {
            columns.put(
                    sensor,
                    Arrays.stream(simulation.series(sensor))
                            .map(value -> value + SENSOR_ERROR * random.nextGaussian())
                            .toArray());
        }
        return new SimulatedBuilding(network, Dataset.of(columns));
    }
}
