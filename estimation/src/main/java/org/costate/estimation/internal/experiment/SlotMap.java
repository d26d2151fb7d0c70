package org.costate.estimation.internal.experiment;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The way from a problem's parameters to one experiment's coordinates, which are the slots of its model and the knots of
 * its functions. Shared, fixed and per-experiment values all take it. Each coordinate is one parameter, or a number of
 * the experiment's own. Immutable.
 */
public final class SlotMap {
    private final int[] parameterOf;
    private final double[] starts;

    /**
     * Creates the map.
     *
     * @param parameterOf the parameter that each coordinate is, or −1
     * @param starts each coordinate's value at the start, which one that is no parameter keeps
     */
    SlotMap(int[] parameterOf, double[] starts) {
        this.parameterOf = parameterOf;
        this.starts = starts;
    }

    /** Returns the coordinates at the start. */
    public double[] starts() {
        return starts.clone();
    }

    /** Returns the coordinates for these parameters. */
    public double[] coordinates(double[] parameters) {
        return update(parameters, starts());
    }

    /** Brings coordinates that this map gave up to date, and returns them. */
    double[] update(double[] parameters, double[] coordinates) {
        for (int coordinate = 0; coordinate < parameterOf.length; coordinate++) {
            if (parameterOf[coordinate] >= 0) {
                coordinates[coordinate] = parameters[parameterOf[coordinate]];
            }
        }
        return coordinates;
    }

    /** Returns the coordinates that move with some parameters, whose positions ascend. */
    public int[] movingWith(int[] parameters) {
        return IntStream.range(0, parameterOf.length)
                .filter(coordinate -> Arrays.binarySearch(parameters, parameterOf[coordinate]) >= 0)
                .toArray();
    }

    /** Returns the parameter that a moving coordinate is, so that a derivative for the one is that for the other. */
    public int parameterOf(int coordinate) {
        return parameterOf[coordinate];
    }

    /** Adds a derivative for any coordinate to a gradient over the parameters. */
    public void addDerivative(int coordinate, double derivative, double[] gradient) {
        if (parameterOf[coordinate] >= 0) {
            gradient[parameterOf[coordinate]] += derivative;
        }
    }
}
