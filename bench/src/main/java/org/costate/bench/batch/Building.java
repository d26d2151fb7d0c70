package org.costate.bench.batch;

import java.time.LocalDateTime;
import java.util.SplittableRandom;

/** A random house of the kind in {@code examples/house}, simulated without Costate, by the midpoint rule. */
final class Building {
    private static final int HOURS = 720;
    private static final int STEPS_AN_HOUR = 60;
    private static final double NOISE = 0.05;
    private static final LocalDateTime START = LocalDateTime.of(2024, 1, 1, 0, 0);

    private final SplittableRandom random;
    private final double airCapacity;
    private final double structureCapacity;
    private final double inner;
    private final double outer;
    private final double windows;

    Building(int number) {
        random = new SplittableRandom(number);
        airCapacity = near(6e6);
        structureCapacity = near(4.5e7);
        inner = near(0.002);
        outer = near(0.012);
        windows = near(0.02);
    }

    /** Returns a value between half and twice a typical one. */
    private double near(double typical) {
        return typical * Math.pow(2, random.nextDouble(-1, 1));
    }

    double heatLoss() {
        return 1 / windows + 1 / (inner + outer);
    }

    /** Returns a month of hourly rows as a logger writes them. The first sets the initial state, and has no noise. */
    String measure() {
        double[][] inputs = inputs();
        double[] state = {19, 19};
        StringBuilder table = new StringBuilder("date,outdoor,heating,solar,indoor\n");
        for (int hour = 0; hour < HOURS; hour++) {
            double[] now = inputs[hour];
            double measured = state[0] + (hour == 0 ? 0 : NOISE * random.nextGaussian());
            table.append(START.plusHours(hour) + "," + now[0] + "," + (int) now[1] + "," + (int) now[2] + ","
                    + Math.rint(100 * measured) / 100 + "\n");
            for (int step = 0; step < STEPS_AN_HOUR; step++) {
                double[] middle = advance(state, state, now, inputs[hour + 1], step, 0.5);
                state = advance(state, middle, now, inputs[hour + 1], step + 0.5, 1);
            }
        }
        return table.toString();
    }

    private double[][] inputs() {
        double[][] inputs = new double[HOURS + 1][];
        double weather = 0;
        double heating = 0;
        double clearness = 0;
        for (int hour = 0; hour <= HOURS; hour++) {
            double day = Math.sin(2 * Math.PI * (hour - 8) / 24);
            weather = 0.98 * weather + 0.5 * random.nextGaussian();
            heating = hour % 6 == 0 ? Math.rint(25 * heatLoss() * random.nextDouble()) : heating;
            clearness = hour % 24 == 0 ? random.nextDouble() : clearness;
            inputs[hour] = new double[] {
                Math.rint(10 * (5 + 3 * day + weather)) / 10, heating, Math.rint(1200 * clearness * Math.max(0, day))
            };
        }
        return inputs;
    }

    /** Moves a state by a share of one step, at the rates that another state has at this step of the hour. */
    private double[] advance(double[] from, double[] at, double[] now, double[] next, double step, double share) {
        double later = step / STEPS_AN_HOUR;
        double outdoor = now[0] + later * (next[0] - now[0]);
        double heating = now[1] + later * (next[1] - now[1]);
        double solar = now[2] + later * (next[2] - now[2]);
        double wall = (at[1] - at[0]) / inner;
        double seconds = share * 3600 / STEPS_AN_HOUR;
        return new double[] {
            from[0] + seconds * (wall + (outdoor - at[0]) / windows + heating) / airCapacity,
            from[1] + seconds * (-wall + (outdoor - at[1]) / outer + solar) / structureCapacity
        };
    }
}
