package org.costate.ode.internal.dynamics;

import java.util.Arrays;

/**
 * The directions in which tangents are taken. A block of tangents holds, for each state or result, {@code count}
 * consecutive numbers.
 *
 * @param columns for each coordinate of a {@link Context}, the direction in which it moves, or -1 for none
 * @param weights how fast it moves there
 */
public record Directions(int count, int[] columns, double[] weights) {
    /** Returns one direction in which no coordinate moves yet. */
    public static Directions single(int coordinates) {
        int[] columns = new int[coordinates];
        Arrays.fill(columns, -1);
        return new Directions(1, columns, new double[coordinates]);
    }

    /** Returns one direction for each of these coordinates, in which it alone moves. */
    public static Directions each(int coordinates, int... moving) {
        Directions none = single(coordinates);
        for (int direction = 0; direction < moving.length; direction++) {
            none.columns[moving[direction]] = direction;
            none.weights[moving[direction]] = 1;
        }
        return new Directions(moving.length, none.columns, none.weights);
    }

    /** Returns a factor from 1 to 2 for a coordinate. The golden ratio makes them so unequal that no two motions cancel. */
    public static double unequal(int coordinate) {
        double turns = 0.6180339887498949 * (coordinate + 1);
        return 1 + turns - (long) turns;
    }

    /** Sets how fast a coordinate moves in the only direction. */
    public void move(int coordinate, double weight) {
        columns[coordinate] = weight == 0 ? -1 : 0;
        weights[coordinate] = weight;
    }

    /** Returns how fast a coordinate moves in a direction. */
    public double speed(int coordinate, int direction) {
        return columns[coordinate] == direction ? weights[coordinate] : 0;
    }

    /** Adds a slope times a coordinate's motion to the tangents that start at an offset. */
    public void add(double[] block, int offset, int coordinate, double slope) {
        int column = columns[coordinate];
        if (column >= 0) {
            block[offset + column] += slope * weights[coordinate];
        }
    }
}
