package org.costate.ode.internal.dynamics;

import org.costate.core.internal.model.ModelDefinition;
import org.costate.tape.internal.graph.Arithmetic;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a formula reads but the state, for one experiment on one thread: the parameters, and the signals at
 * the current time.
 *
 * <p>Derivatives are taken with respect to <em>coordinates</em>: the slots, then one for each unknown function and
 * each delay, which only pass their derivatives on, and then the knots of all functions.
 */
public final class Context {
    /** How many Taylor coefficients describe a signal through a step. */
    public static final int ORDERS = 4;

    private final ModelDefinition model;
    private final Grid grid;
    private final int slots;
    private final int inputs;
    private final int functions;
    private final int[] firstKnots;
    private final double[] values;
    private final double[] coordinates;
    private final double[] signals;
    /** For each function, how far the current time is from the knot before it to the next. */
    private final double[] shares;

    private RunSettings settings = RunSettings.defaults();
    private double[] positions = {};
    private boolean keepsSlopes;
    private @Nullable DelayedSignals delays;
    private int knownSteps;
    private long revision;
    private int interval;

    /**
     * Creates a context.
     *
     * @param known the parameter port after its slots
     * @param extraSignals how many signals follow the model's own; see {@link Dynamics#extraSignals}
     */
    public Context(ModelDefinition model, Grid grid, double[] known, int extraSignals) {
        this.model = model;
        this.grid = grid;
        slots = model.slots().size();
        inputs = model.inputs().size();
        functions = model.functions().size();
        firstKnots = new int[functions + 1];
        firstKnots[0] = slots + model.variables().signals();
        for (int function = 0; function < functions; function++) {
            firstKnots[function + 1] = firstKnots[function] + grid.knots(function).length;
        }
        values = new double[model.parameterCount()];
        System.arraycopy(known, 0, values, slots, known.length);
        coordinates = new double[firstKnots[functions]];
        signals = new double[model.signalCount() + extraSignals];
        shares = new double[functions];
    }

    public ModelDefinition model() {
        return model;
    }

    public Grid grid() {
        return grid;
    }

    public RunSettings settings() {
        return settings;
    }

    public StepTally work() {
        return settings.work();
    }

    public int coordinateCount() {
        return coordinates.length;
    }

    public double coordinate(int index) {
        return coordinates[index];
    }

    public void setCoordinates(double[] newCoordinates) {
        setCoordinates(newCoordinates, RunSettings.defaults());
    }

    /** Says where and how the next run is made. */
    public void setCoordinates(double[] newCoordinates, RunSettings newSettings) {
        settings = newSettings;
        System.arraycopy(newCoordinates, 0, coordinates, 0, coordinates.length);
        System.arraycopy(newCoordinates, 0, values, 0, slots);
        revision++;
    }

    /** Changes whenever the coordinates do. */
    public long revision() {
        return revision;
    }

    /** Returns the parameter port. */
    public double[] values() {
        return values;
    }

    /** Returns the signal port. */
    public double[] signals() {
        return signals;
    }

    public double time() {
        return signals[ModelDefinition.TIME];
    }

    public int interval() {
        return interval;
    }

    /** Chooses the interval whose inputs a step sees, its end included. */
    public void enter(int newInterval) {
        interval = newInterval;
    }

    /** Returns the positions of the switches. The array is never changed. */
    public double[] positions() {
        return positions;
    }

    @SuppressWarnings("ReferenceEquality")
    public void setPositions(double[] newPositions) {
        if (newPositions != positions) {
            positions = newPositions;
            System.arraycopy(positions, 0, signals, model.signalCount(), positions.length);
        }
    }

    /** Returns how many earlier steps the delays may read. */
    public int knownSteps() {
        return knownSteps;
    }

    public void setKnownSteps(int count) {
        knownSteps = count;
    }

    /** Puts back where a run stood, apart from its time and its state. */
    public void returnTo(int earlierInterval, double[] earlierPositions, int earlierSteps) {
        interval = earlierInterval;
        knownSteps = earlierSteps;
        setPositions(earlierPositions);
    }

    /** Says what supplies the signals of the model's delays. */
    public void setDelays(DelayedSignals supplier) {
        delays = supplier;
    }

    public @Nullable DelayedSignals delays() {
        return delays;
    }

    /** Makes the last signals hold the slopes of the inputs, which sliding needs. */
    public void keepSlopes() {
        keepsSlopes = true;
    }

    /** Sets the signals to what an observation at a stop sees. */
    public void moveToStop(int stop) {
        interval = stop;
        moveTo(grid.stop(stop), true);
        signals[ModelDefinition.TIME] = grid.clock(stop);
    }

    /** Sets the signals to their values at a time in the current interval. */
    public void moveTo(double time) {
        moveTo(time, false);
    }

    private void moveTo(double time, boolean atStop) {
        signals[ModelDefinition.TIME] = time;
        if (inputs > 0) {
            grid.inputsAt(interval, time - grid.stop(interval), signals);
            for (int input = 0; keepsSlopes && input < inputs; input++) {
                signals[signals.length - inputs + input] = grid.slope(interval, input, time - grid.stop(interval));
            }
        }
        for (int function = 0; function < functions; function++) {
            double[] knots = grid.knots(function);
            int knot = grid.knotBefore(function, interval);
            double share = knots.length == 1
                    ? 0
                    : Math.max(0, Math.min(1, (time - knots[knot]) / (knots[knot + 1] - knots[knot])));
            shares[function] = share;
            int left = leftKnot(function);
            signals[ModelDefinition.FIRST_INPUT + inputs + function] =
                    share == 0 ? coordinates[left] : (1 - share) * coordinates[left] + share * coordinates[left + 1];
        }
        if (delays != null) {
            delays.write(atStop);
        }
    }

    /** Returns the coordinate of a function's first knot. */
    public int firstKnot(int function) {
        return firstKnots[function];
    }

    /** Returns the coordinate of the knot before the current interval. */
    public int leftKnot(int function) {
        return firstKnots[function] + grid.knotBefore(function, interval);
    }

    /** Returns the coordinate of the knot after the current interval; a function of one knot has only that. */
    public int rightKnot(int function) {
        return Math.min(leftKnot(function) + 1, firstKnots[function + 1] - 1);
    }

    /** Returns the weight of the knot after the current time in a function's value. */
    public double share(int function) {
        return shares[function];
    }

    /** Returns the weight of the knot after the current time in a function's slope; 0 beyond the knots. */
    public double slopeWeight(int function) {
        double[] knots = grid.knots(function);
        int knot = grid.knotBefore(function, interval);
        double middle = (grid.stop(interval) + grid.stop(Math.min(interval + 1, grid.size() - 1))) / 2;
        return middle <= knots[0] || middle >= knots[knots.length - 1] ? 0 : 1 / (knots[knot + 1] - knots[knot]);
    }

    /** Writes {@link #ORDERS} Taylor coefficients for each signal at the current time. Those left out stay zero. */
    public void expand(double[] taylor) {
        for (int signal = 0; signal < signals.length; signal++) {
            taylor[ORDERS * signal] = signals[signal];
        }
        taylor[ORDERS * ModelDefinition.TIME + 1] = 1;
        double elapsed = time() - grid.stop(interval);
        for (int input = 0; input < inputs; input++) {
            int at = ORDERS * (ModelDefinition.FIRST_INPUT + input);
            double square = grid.coefficient(interval, input, 2);
            double cube = grid.coefficient(interval, input, 3);
            taylor[at + 1] = grid.slope(interval, input, elapsed);
            taylor[at + 2] = square + 3 * cube * elapsed;
            taylor[at + 3] = cube;
            if (keepsSlopes) {
                taylor[ORDERS * (signals.length - inputs + input) + 1] = 2 * taylor[at + 2];
            }
        }
        for (int function = 0; function < functions; function++) {
            double weight = slopeWeight(function);
            int left = leftKnot(function);
            taylor[ORDERS * (model.firstFunction() + function) + 1] =
                    weight == 0 ? 0 : weight * (coordinates[left + 1] - coordinates[left]);
        }
        for (int delay = 0; delays != null && delay < model.delays().size(); delay++) {
            taylor[ORDERS * (model.firstDelay() + delay) + 1] = delays.slope(delay);
        }
    }

    /** Adds a slope times the motion of a slot, or of a function's or a delay's current value, to tangents. */
    public void addMotion(Directions directions, double[] block, int offset, int coordinate, double slope) {
        if (coordinate < slots) {
            directions.add(block, offset, coordinate, slope);
            return;
        }
        int function = coordinate - slots;
        if (delays != null && function >= functions) {
            delays.addMotion(directions, block, offset, function - functions, slope);
            return;
        }
        if (shares[function] != 1) {
            directions.add(block, offset, leftKnot(function), slope * (1 - shares[function]));
        }
        if (shares[function] != 0) {
            directions.add(block, offset, leftKnot(function) + 1, slope * shares[function]);
        }
    }

    /** Passes the derivatives for the current values of functions on to their knots, and those for delays to their past. */
    public void passToKnots(double[] gradient) {
        for (int delay = 0; delays != null && delay < model.delays().size(); delay++) {
            double derivative = gradient[slots + functions + delay];
            gradient[slots + functions + delay] = 0;
            delays.passOn(delay, derivative, gradient);
        }
        for (int function = 0; function < functions; function++) {
            double derivative = gradient[slots + function];
            gradient[slots + function] = 0;
            gradient[leftKnot(function)] += Arithmetic.chain(1 - shares[function], derivative);
            if (shares[function] != 0) {
                gradient[leftKnot(function) + 1] += shares[function] * derivative;
            }
        }
    }
}
