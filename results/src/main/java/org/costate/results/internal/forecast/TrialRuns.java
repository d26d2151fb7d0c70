package org.costate.results.internal.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.costate.core.ModelFailureException;
import org.costate.core.Parameter;
import org.costate.core.Simulation;
import org.costate.core.Warning;
import org.costate.core.internal.model.CompiledModel;
import org.costate.estimation.internal.experiment.Simulator;
import org.costate.estimation.internal.objective.Names;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.trust.ParameterErrors;

/**
 * Checks bands of the first order against the model itself. It is run at both ends of the 95% interval of the combination of
 * parameters that moves the series most, and a band is widened where those runs go further than their slopes say.
 */
final class TrialRuns {
    static final String NONLINEAR = "band-nonlinear";

    /** A smaller departure, as a share of the band's width, changes its coverage by a percent or two, and is left alone. */
    private static final double NEGLIGIBLE = 0.125;

    private static final int POWER_ITERATIONS = 20;

    private final double[] move;
    private final List<Simulation> runs = new ArrayList<>();
    private final List<String> doubted = new ArrayList<>();
    private boolean failed;

    /**
     * Makes the runs.
     *
     * @param effects for each series, what each column of the errors' factor does to it, in units of its whole spread
     */
    TrialRuns(
            Simulator simulator,
            Function<Simulator, Simulation> run,
            ParameterErrors errors,
            Collection<double[][]> effects) {
        move = new double[errors.names().size()];
        double[] mixture = strongest(effects, errors.factor().size());
        for (int k = 0; k < mixture.length; k++) {
            Vectors.addScaled(
                    move, errors.quantile() * mixture[k], errors.factor().get(k));
        }
        for (int side = -1; side <= 1 && Vectors.norm(move) > 0; side += 2) {
            try {
                runs.add(run.apply(simulator.running(moved(simulator.model(), errors.names(), side))));
            } catch (ModelFailureException failure) {
                failed = true;
            }
        }
    }

    /** Returns the principal direction of the effects, of length 1. */
    private static double[] strongest(Collection<double[][]> effects, int columns) {
        double[][] products = new double[columns][columns];
        for (double[][] effect : effects) {
            for (int k = 0; k < columns; k++) {
                for (int l = 0; l <= k; l++) {
                    double product = Vectors.dot(effect[k], effect[l]);
                    products[k][l] += Double.isFinite(product) ? product : 0;
                    products[l][k] = products[k][l];
                }
            }
        }
        double[] direction = Arrays.stream(products)
                .max(Comparator.comparingDouble(Vectors::norm))
                .orElse(new double[0]);
        for (int iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
            double[] before = direction;
            direction = Arrays.stream(products)
                    .mapToDouble(row -> Vectors.dot(row, before))
                    .toArray();
            double length = Vectors.norm(direction);
            Vectors.scale(direction, length > 0 ? 1 / length : 0);
        }
        return direction;
    }

    /** A move that would leave the bounds is cut short as a whole, since its parts may have to cancel. */
    private CompiledModel moved(CompiledModel model, List<String> names, int side) {
        List<Parameter> moving = model.parameters().stream()
                .filter(parameter -> names.contains(parameter.name()))
                .toList();
        ToDoubleFunction<Parameter> step = parameter -> side * move[names.indexOf(parameter.name())];
        double share = moving.stream()
                .filter(parameter -> step.applyAsDouble(parameter) != 0)
                .mapToDouble(parameter -> ((step.applyAsDouble(parameter) > 0 ? parameter.upper() : parameter.lower())
                                - parameter.start())
                        / step.applyAsDouble(parameter))
                .reduce(1, Math::min);
        return CompiledModel.of(model.withValues(moving.stream()
                .collect(Collectors.toMap(
                        Parameter::name,
                        parameter -> Vectors.clamp(
                                parameter.start() + share * step.applyAsDouble(parameter),
                                parameter.lower(),
                                parameter.upper())))));
    }

    /** Returns the band of a series, widened if need be, given its values and their slopes. */
    Band check(String name, Band band, double[] mean, double[][] slopes) {
        double[] linear = Bands.effect(move, slopes, mean.length);
        List<double[]> trials = runs.stream()
                .map(run -> run.series(name))
                .filter(trial -> trial.length == mean.length)
                .toList();
        Band wider = new Band(band.lower().clone(), band.upper().clone());
        // Where parameters trade off along a curved ridge, a straight step leaves it for values that the fit's data
        // rules out. So
        // a run counts for no more than what the step does to first order, which on such a ridge is little.
        double limit = Arrays.stream(linear)
                .map(Math::abs)
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        double widest = 0;
        double most = 0;
        for (int row = 0; row < mean.length; row++) {
            for (double[] trial : trials) {
                double beyond = Math.min(limit, Math.abs(trial[row] - mean[row]) - Math.abs(linear[row]));
                if (beyond > 0) {
                    most = Math.max(most, beyond);
                    wider.upper()[row] =
                            Math.max(wider.upper()[row], band.upper()[row] + (trial[row] > mean[row] ? beyond : 0));
                    wider.lower()[row] =
                            Math.min(wider.lower()[row], band.lower()[row] - (trial[row] < mean[row] ? beyond : 0));
                }
            }
            widest = band.upper()[row] - band.lower()[row] > widest ? band.upper()[row] - band.lower()[row] : widest;
        }
        boolean matters = widest > 0 && most > NEGLIGIBLE * widest;
        if (matters || failed) {
            doubted.add(name);
        }
        return matters ? wider : band;
    }

    /** Returns what the checks so far have to say. */
    List<Warning> warnings() {
        return doubted.isEmpty()
                ? List.of()
                : List.of(
                        new Warning(
                                NONLINEAR,
                                "the band of " + Names.list(doubted) + " is a rough guide, for the model is far"
                                        + " from linear within the errors of its parameters; fit more data, or take the band from draws of the posterior"));
    }
}
