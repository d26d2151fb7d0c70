package org.costate.thermal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Seeded data from a two-node building, stepped here in small steps and by none of the code under test. */
final class Buildings {
    static final double HOUR = 3600;
    private static final int SUBSTEPS = 60;

    private Buildings() {}

    /** The values of r3c2. An infinite {@code window} makes it r2c2. */
    record House(double air, double structure, double inner, double outer, double window) {
        static final House USUAL = new House(6e6, 4.5e7, 0.002, 0.012, 0.02);

        static House random(Random random) {
            double size = Math.pow(10, random.nextDouble(-1, 2));
            DoubleUnaryOperator vary = value -> value * Math.exp(random.nextDouble(-0.5, 0.5));
            return new House(
                    vary.applyAsDouble(6e6 * size),
                    vary.applyAsDouble(3e7 * size),
                    vary.applyAsDouble(0.002 / size),
                    vary.applyAsDouble(0.012 / size),
                    vary.applyAsDouble(0.02 / size));
        }

        double heatLoss() {
            return 1 / window + 1 / (inner + outer);
        }

        double[] rates(double[] state, double outdoor, double heating) {
            double flow = (state[1] - state[0]) / inner;
            return new double[] {
                (flow + (outdoor - state[0]) / window + heating) / air,
                (-flow + (outdoor - state[1]) / outer) / structure
            };
        }
    }

    /** Returns t, outdoor, heating, indoor and wall, with a sensor's error and with noise of this intensity on both nodes. */
    static Map<String, double[]> log(House house, int rows, double step, double error, double noise, long seed) {
        return log(house, rows, step, error, noise, seed, 0);
    }

    static Map<String, double[]> log(
            House house, int rows, double step, double error, double noise, long seed, int unheatedRows) {
        Random random = new Random(seed);
        double[] times = IntStream.range(0, rows).mapToDouble(row -> row * step).toArray();
        double[] outdoor = Arrays.stream(times)
                .map(time -> 5 - 4 * Math.cos(2 * Math.PI * time / (24 * HOUR)) + 4 * Math.sin(time / (30 * HOUR)))
                .toArray();
        double[] levels = random.doubles(1 + (long) (rows * step / (6 * HOUR)), 0, 30 * house.heatLoss())
                .toArray();
        double[] heating = Arrays.stream(times)
                .map(time -> levels[(int) (time / (6 * HOUR))])
                .toArray();
        Arrays.fill(heating, 0, unheatedRows, 0);
        double[] indoor = new double[rows];
        double[] wall = new double[rows];
        double[] state = {19, 17};
        double small = step / SUBSTEPS;
        for (int row = 0; row < rows; row++) {
            // The first value sets the initial state, so an error in it would be one that no interval allows for.
            indoor[row] = state[0] + (row == 0 ? 0 : error * random.nextGaussian());
            wall[row] = state[1] + (row == 0 ? 0 : error * random.nextGaussian());
            for (int k = 0; row + 1 < rows && k < SUBSTEPS; k++) {
                double share = (k + 0.5) / SUBSTEPS;
                double outside = outdoor[row] + share * (outdoor[row + 1] - outdoor[row]);
                double power = heating[row] + share * (heating[row + 1] - heating[row]);
                double[] first = house.rates(state, outside, power);
                double[] middle = house.rates(
                        new double[] {state[0] + small / 2 * first[0], state[1] + small / 2 * first[1]},
                        outside,
                        power);
                Arrays.setAll(
                        state, i -> state[i] + small * middle[i] + noise * Math.sqrt(small) * random.nextGaussian());
            }
        }
        return new HashMap<>(
                Map.of("t", times, "outdoor", outdoor, "heating", heating, "indoor", indoor, "wall", wall));
    }

    static Map<String, double[]> usualLog() {
        return log(House.USUAL, 240, HOUR, 0.05, 0, 1);
    }
}
