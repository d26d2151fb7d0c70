package org.costate.thermal.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Measurements;

/**
 * The orders of magnitude of a building, read from its data, in SI units.
 *
 * @param conductance the mean power over the usual difference between inside and outside
 * @param step the usual time between two measurements
 * @param span the length of the longest experiment
 * @param change the usual change of a measurement from one to the next
 * @param indoors the median of the measured temperatures, near which a thermostat holds them
 * @param swing the usual rise or fall between two turns of a measurement: the height of a thermostat's cycle
 * @param firsts the first value of each temperature column
 * @param sizes the mean size of each power or irradiance
 * @param extraDecades how much wider than usual the bounds are to be, where no data tells the building's size
 */
record BuildingScales(
        double conductance,
        double power,
        double step,
        double span,
        double change,
        double indoors,
        double swing,
        DoubleSummaryStatistics temperatures,
        Map<String, Double> firsts,
        Map<String, Double> sizes,
        int extraDecades) {
    private static final double HOUSE_CONDUCTANCE = 100;
    private static final double HOUSE_POWER = 1500;
    private static final int MOST_SAMPLED = 20_000;

    /** Returns those of a house, with bounds that take in a test cell and a district, in °C or K. */
    static BuildingScales ofHouse() {
        return new BuildingScales(
                HOUSE_CONDUCTANCE,
                HOUSE_POWER,
                600,
                30 * 86_400,
                0.1,
                20,
                1,
                DoubleStream.of(-100, 400).summaryStatistics(),
                Map.of(),
                Map.of(),
                3);
    }

    static BuildingScales of(Circuit circuit, ColumnUnits units, List<Measurements> experiments) {
        Map<String, Double> firsts = new HashMap<>();
        Map<String, Double> sizes = new HashMap<>();
        List<double[]> inside = new ArrayList<>();
        List<double[]> outside = new ArrayList<>();
        double power = switchedPower(circuit);
        for (Map.Entry<String, List<Series>> column : byName(experiments).entrySet()) {
            String name = column.getKey();
            double[] values = column.getValue().stream()
                    .flatMapToDouble(BuildingScales::sample)
                    .map(value -> units.inModel(name, value))
                    .toArray();
            if (units.of(name).kind() == Unit.Kind.TEMPERATURE) {
                firsts.put(name, values[0]);
                (circuit.isBoundary(name) ? outside : inside).add(values);
            } else {
                double size = Arrays.stream(values).map(Math::abs).average().orElse(0);
                sizes.put(name, size);
                power += units.of(name).kind() == Unit.Kind.POWER ? size : 0;
            }
        }
        double seconds = units.of(ColumnUnits.TIME).factor();
        double step = seconds * median(experiments.stream().flatMapToDouble(data -> changes(data.instants())), 1);
        double change = usualChange(experiments);
        double[] indoors = joined(inside);
        double difference = difference(indoors, joined(outside));
        boolean heated = power > 0 && difference > 0;
        return new BuildingScales(
                heated ? power / difference : HOUSE_CONDUCTANCE,
                power > 0 ? power : HOUSE_POWER,
                step,
                Math.max(seconds * longestSpan(experiments), step),
                change,
                median(Arrays.stream(indoors), 20),
                median(
                        experiments.stream()
                                .flatMap(data -> data.observed().stream())
                                .flatMapToDouble(series -> swings(series.values(), change)),
                        1),
                Stream.concat(inside.stream(), outside.stream())
                        .flatMapToDouble(Arrays::stream)
                        .summaryStatistics(),
                firsts,
                sizes,
                heated ? 0 : 3);
    }

    private static double longestSpan(List<Measurements> experiments) {
        return experiments.stream()
                .mapToDouble(data -> data.end() - data.start())
                .max()
                .orElse(0);
    }

    private static double usualChange(List<Measurements> experiments) {
        return median(
                experiments.stream()
                        .flatMap(data -> data.observed().stream())
                        .flatMapToDouble(series -> changes(series.values())),
                0.1);
    }

    /** A heater of known power under a thermostat is guessed to run half the time. */
    private static double switchedPower(Circuit circuit) {
        return circuit.thermostats().stream()
                .map(thermostat -> circuit.given().get(thermostat.heat()))
                .filter(given -> given != null && given.value() > 0)
                .mapToDouble(given -> given.value() / 2)
                .sum();
    }

    private static Map<String, List<Series>> byName(List<Measurements> experiments) {
        Map<String, List<Series>> columns = new LinkedHashMap<>();
        experiments.stream()
                .flatMap(data -> Stream.concat(data.observed().stream(), data.inputs().stream()))
                .filter(series -> series.size() > 0)
                .forEach(series -> columns.computeIfAbsent(series.name(), name -> new ArrayList<>())
                        .add(series));
        return columns;
    }

    private static double[] joined(List<double[]> columns) {
        return columns.stream().flatMapToDouble(Arrays::stream).toArray();
    }

    /** Steps of the golden ratio fall into step with no daily schedule, as even ones could. */
    private static IntStream positions(int count) {
        return count <= MOST_SAMPLED
                ? IntStream.range(0, count)
                : IntStream.range(0, MOST_SAMPLED).map(i -> (int) (i * 0.6180339887498949 % 1 * count));
    }

    private static DoubleStream sample(Series series) {
        return positions(series.size()).mapToDouble(i -> series.values()[i]);
    }

    private static DoubleStream changes(double[] values) {
        return positions(values.length - 1)
                .mapToDouble(i -> Math.abs(values[i + 1] - values[i]))
                .filter(change -> change > 0);
    }

    /** A turn is a move back by more than the usual change. Rows miss each peak by about half of that. */
    private static DoubleStream swings(double[] values, double change) {
        DoubleStream.Builder swings = DoubleStream.builder();
        int turn = 0;
        int extreme = 0;
        for (int row = 1; row < Math.min(values.length, MOST_SAMPLED); row++) {
            double onward = (values[row] - values[extreme]) * (values[extreme] < values[turn] ? -1 : 1);
            if (onward < -change) {
                swings.add(Math.abs(values[extreme] - values[turn]) + change);
                turn = extreme;
            }
            extreme = onward > 0 || onward < -change ? row : extreme;
        }
        return swings.build();
    }

    private static double median(DoubleStream values, double otherwise) {
        double[] sorted = values.sorted().toArray();
        return sorted.length == 0 ? otherwise : sorted[sorted.length / 2];
    }

    /** The spread counts too, since in summer the means may be equal. */
    private static double difference(double[] inside, double[] outside) {
        double reference =
                Arrays.stream(outside.length > 0 ? outside : inside).average().orElse(0);
        return Math.sqrt(Arrays.stream(inside)
                .map(value -> (value - reference) * (value - reference))
                .average()
                .orElse(0));
    }

    /** Returns a guess of the slowest time constant: two days, unless the data is too short to show one so long. */
    double timeConstant() {
        return Math.max(2 * step, Math.min(48 * 3600, span / 3));
    }
}
