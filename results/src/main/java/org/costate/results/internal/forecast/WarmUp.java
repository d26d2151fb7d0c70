package org.costate.results.internal.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.Parameter;
import org.costate.core.Stepping;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Names;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.Control;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.solvers.LevenbergMarquardt;
import org.costate.solvers.internal.trust.ParameterErrors;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.QRDecomposition;

/** Estimates a model's unknown initial values again, from the measurements of a warm-up, with all else held. */
public final class WarmUp {
    /** The codes of the warnings that a state is taken from another instant: the fit's first, or its last. */
    public static final String REUSED = "initial-reused";

    public static final String STALE = "forecast-gap";
    public static final String ESTIMATED = "initial-estimated";

    /** Where no bounds tell, an initial value is taken to lie within so many times its size, or so many units. */
    private static final double WIDE = 10;

    private final Departure departure;
    private final List<String> names;
    private final ResidualSource source;

    WarmUp(Departure departure, List<String> names, Stepping stepping) {
        this.departure = departure;
        this.names = names;
        source = departure.comparedUntil(departure.warmedUp(), stepping);
    }

    /** Returns the parameters that are the initial value of a state, and on which nothing else in the run depends. */
    static List<String> unknownIn(ModelDefinition model) {
        Tape initial = model.equations().initialValues();
        Tape none = new Graph().tape();
        Equations rest = model.equations().withInitialValues(none).withInitialErrors(none, none);
        List<Tape> others = model.with(draft -> draft.equations = rest).tapes().stream()
                .filter(tape -> tape != rest.reports())
                .toList();
        return Arrays.stream(initial.results())
                .filter(node -> initial.isLoad(node, Port.PARAMETER))
                .map(initial::index)
                .distinct()
                .filter(index -> index < model.slots().size()
                        && others.stream().noneMatch(tape -> tape.reads(Port.PARAMETER, index)))
                .mapToObj(model.slots()::get)
                .filter(slot -> slot.role() == ParameterSlot.Role.UNKNOWN)
                .map(ParameterSlot::name)
                .toList();
    }

    /** Tells whether each state starts at such a parameter, or at a first measurement. */
    static boolean comeFromData(ModelDefinition model) {
        Tape initial = model.equations().initialValues();
        List<String> unknown = unknownIn(model);
        return Arrays.stream(initial.results())
                .allMatch(node -> initial.isLoad(node, Port.PARAMETER)
                        && (initial.index(node) < model.slots().size()
                                ? unknown.contains(
                                        model.slots().get(initial.index(node)).name())
                                : initial.index(node) < model.firstConstant()));
    }

    /** Returns values as in {@code x(0) = 1.5}. */
    public static String inWords(Map<String, Double> values) {
        return Names.list(values.entrySet().stream()
                .map(value -> value.getKey() + " = " + Numbers.rounded(value.getValue(), 4))
                .toList());
    }

    /** Returns the departure with the estimates, and with their errors in place of the fit's. */
    Departure estimate() {
        Formulation whole = Formulation.of(source);
        Formulation problem = whole;
        for (Parameter unknown : whole.unknowns()) {
            problem = names.contains(unknown.name()) ? problem : problem.withFixed(unknown.name());
        }
        Fit fit = new LevenbergMarquardt().solve(problem, Control.defaults().withThreads(1));
        ParameterErrors errors = departure.errors();
        Departure estimated = new Departure(
                departure
                        .simulator()
                        .running(CompiledModel.of(departure.simulator().model().withValues(fit.values()))),
                departure.facts(),
                departure.from(),
                departure.offset(),
                departure.warmedUp(),
                errors == null ? null : errorsAt(whole.withStarts(fit.values()), errors),
                departure.obstacle(),
                fit.values());
        List<String> doubtful = fit.parameters().stream()
                .filter(one -> !fit.converged() || !one.identifiable() || one.atBound())
                .map(Estimate::name)
                .toList();
        return doubtful.isEmpty()
                ? estimated
                : estimated.noting(
                        "initial-undetermined",
                        "the measurements up to " + departure.instant(departure.warmedUp()) + " do not determine "
                                + Names.list(doubtful) + " within the bounds; give more of them, or set it with "
                                + Setting.SET.to(doubtful.get(0), "VALUE"));
    }

    /**
     * To first order the estimates u have an error of their own, with the covariance H⁻¹ where H = JᵤᵀJᵤ, and follow an error e
     * of the other parameters by −H⁻¹JᵤᵀJe. A weak prior in H leaves a value that the warm-up does not see wide open.
     */
    private ParameterErrors errorsAt(Formulation problem, ParameterErrors fitted) {
        double[][] jacobian = new double[problem.unknowns().size()][problem.allPoints()];
        Residuals residuals = source.newResiduals(problem.freePositions());
        residuals.evaluate(problem.expand(problem.start()), EvaluationOptions.DEFAULTS);
        residuals.jacobian(jacobian, new double[jacobian.length][2 * problem.allPoints()]);
        List<double[]> own = ownErrors(problem, jacobian, fitted.noiseScale());
        List<double[]> effects = own.stream()
                .map(move -> times(jacobian, move, fitted.noiseScale()))
                .toList();
        UnaryOperator<double[]> followed = move -> {
            double[] effect = times(jacobian, move, fitted.noiseScale());
            double[] whole = move.clone();
            for (int k = 0; k < own.size(); k++) {
                Vectors.addScaled(whole, -Vectors.dot(effects.get(k), effect), own.get(k));
            }
            return whole;
        };
        ParameterErrors others = fitted.select(
                problem.unknowns().stream().map(Parameter::name).toList(), name -> names.contains(name) ? "" : name);
        return new ParameterErrors(
                others.names(),
                Stream.concat(others.factor().stream().map(followed), own.stream())
                        .toList(),
                others.unseen().stream().map(followed).toList(),
                fitted.quantile(),
                fitted.noiseScale());
    }

    /** Returns the columns of a factor of H⁻¹, each with an entry for all unknowns. */
    private List<double[]> ownErrors(Formulation problem, double[][] jacobian, double noise) {
        int points = problem.allPoints();
        int[] places = names.stream().mapToInt(problem::indexOf).toArray();
        DMatrixRMaj stacked = new DMatrixRMaj(points + places.length, places.length);
        for (int k = 0; k < places.length; k++) {
            for (int row = 0; row < points; row++) {
                stacked.set(row, k, jacobian[places[k]][row] / noise);
            }
            stacked.set(points + k, k, 1 / width(problem.unknowns().get(places[k])));
        }
        QRDecomposition<DMatrixRMaj> parts = DecompositionFactory_DDRM.qr(stacked.numRows, stacked.numCols);
        parts.decompose(stacked);
        DMatrixRMaj root = parts.getR(null, true);
        CommonOps_DDRM.invert(root);
        return IntStream.range(0, places.length)
                .mapToObj(k -> {
                    double[] move = new double[jacobian.length];
                    IntStream.range(0, places.length).forEach(i -> move[places[i]] = root.get(i, k));
                    return move;
                })
                .toList();
    }

    /** Returns the change of the residuals along a move, in units of the noise. */
    private static double[] times(double[][] jacobian, double[] move, double noise) {
        double[] change = new double[jacobian[0].length];
        for (int j = 0; j < move.length; j++) {
            Vectors.addScaled(change, move[j] / noise, jacobian[j]);
        }
        return change;
    }

    private static double width(Parameter unknown) {
        double bounded = unknown.upper() - unknown.lower();
        return Double.isFinite(bounded) ? bounded : WIDE * Math.max(1, Math.abs(unknown.start()));
    }
}
