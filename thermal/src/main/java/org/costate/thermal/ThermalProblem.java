package org.costate.thermal;

import java.util.LinkedHashMap;
import java.util.Map;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.core.internal.table.Experiment;
import org.costate.core.internal.table.Experiments;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.kalman.KalmanSource;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.LevenbergMarquardt;
import org.costate.solvers.Solver;
import org.costate.thermal.internal.BasinSearch;
import org.costate.thermal.internal.BoundNetwork;
import org.costate.thermal.internal.BuildingSource;

/**
 * A network bound to a building's data, with units, starts and bounds taken from that data. Immutable.
 *
 * <p>Its fits report {@code heat_loss} in W/K, {@code total_capacity} in J/K, the time constants {@code tau_1},
 * {@code tau_2}… in s from the slowest down, and any {@code solar_aperture} in m².
 */
public final class ThermalProblem {
    private final Network network;
    private final BoundNetwork boundNetwork;
    private final Model model;
    private final Problem problem;

    private ThermalProblem(Network network, Dataset data, ThermalOptions options) {
        this.network = network;
        boundNetwork = BoundNetwork.of(network.circuit(), options.choices(), data, network.models());
        Map<String, Double> values = sharedValues(options);
        Map<String, Double> ofExperiments =
                new LinkedHashMap<>(options.choices().values());
        ofExperiments.keySet().removeAll(values.keySet());
        Model changed = boundNetwork.compile(network.models()).withValues(values);
        for (String name : options.fixed()) {
            changed = name.contains("@") ? changed : changed.withFixed(name);
        }
        model = changed;
        ResidualSource source = KalmanSource.around(ModelResidualSource.of(model, data, options.stepping()));
        Problem bound = Formulation.of(new BuildingSource(source, boundNetwork)).withStarts(ofExperiments);
        for (String name : options.fixed()) {
            bound = name.contains("@") ? bound.withFixed(name) : bound;
        }
        // A likelihood would drive the noise to its bound, and give a narrow interval with nothing behind it.
        if (bound.points() <= bound.unknowns().size()) {
            throw new InputException(network.name() + " has " + bound.unknowns().size()
                    + " unknowns, and needs more measurements than that; the data has " + bound.points()
                    + ". Give more data, or a smaller network");
        }
        problem = bound;
    }

    /**
     * Binds a network to data, with the default options.
     *
     * @throws InputException if the data lacks a column that the network needs, or has one in a unit that cannot serve
     */
    public static ThermalProblem of(Network network, Dataset data) {
        return of(network, data, ThermalOptions.defaults());
    }

    /** Binds a network to data, with other options. */
    public static ThermalProblem of(Network network, Dataset data, ThermalOptions options) {
        return new ThermalProblem(network, data, options);
    }

    /** Returns the text of the model that {@link #of} makes. The data may be empty, and still choose columns. */
    public static String modelText(Network network, Dataset data, ThermalOptions options) {
        Experiment first = Experiments.in(data).get(0);
        BoundNetwork boundNetwork = first.tables().isEmpty()
                ? BoundNetwork.withoutData(
                        network.circuit(), options.choices(), first.columns().keySet())
                : BoundNetwork.of(network.circuit(), options.choices(), data, network.models());
        // This refuses a value whose name the model lacks.
        boundNetwork.compile(network.models()).withValues(sharedValues(options));
        return boundNetwork.text();
    }

    /** Leaves out names such as {@code T_s(start)@A}, of which a model alone knows nothing. */
    private static Map<String, Double> sharedValues(ThermalOptions options) {
        Map<String, Double> values = new LinkedHashMap<>(options.choices().values());
        values.keySet().removeIf(name -> name.contains("@"));
        return values;
    }

    /** Returns the network. */
    public Network network() {
        return network;
    }

    /** Returns the model, whose {@link Model#text} is an ordinary model file. */
    public Model model() {
        return model;
    }

    /** Returns the problem, which any solver takes. */
    public Problem problem() {
        return problem;
    }

    /** Returns the unit of {@code t} and of each column, parameter and report, by name; empty text for a pure number. */
    public Map<String, String> units() {
        return boundNetwork.units();
    }

    /** Fits the network, with {@link Control#defaults}. */
    public Fit fit() {
        return fit(Control.defaults());
    }

    /** Fits the network from several starts that suit the data, and returns the best fit. */
    public Fit fit(Control control) {
        return searching(new LevenbergMarquardt()).solve(problem, control);
    }

    /**
     * Returns a solver that looks for the best basin as {@link #fit} does, and lets another solver finish there. It
     * takes {@link #problem}, or one made from it with another loss or a holdout.
     */
    public Solver searching(Solver finisher) {
        return new BasinSearch(finisher);
    }
}
