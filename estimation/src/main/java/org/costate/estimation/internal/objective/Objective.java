package org.costate.estimation.internal.objective;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.costate.core.ModelFailureException;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.noise.CountNoise;
import org.costate.estimation.internal.noise.Datum;
import org.costate.estimation.internal.noise.Kinks;
import org.costate.estimation.internal.noise.NoiseDistribution;
import org.costate.estimation.internal.noise.NoiseLevel;
import org.costate.estimation.internal.noise.PointCost;
import org.jspecify.annotations.Nullable;

/**
 * One thread's workspace for a problem's cost, which is a sum of {@link CostTerm}s. Whatever they are, a solver sees
 * rows ρ and J such that the gradient is Jᵀρ and JᵀJ stands for the Hessian. Derivatives are those at the point last
 * evaluated, over the free unknowns.
 *
 * <p>The rows of the series come first, and those of the terms that read the parameters alone last.
 */
public final class Objective {
    private final Formulation problem;
    private final Residuals model;
    private final int[] free;
    private final List<CostTerm> terms = new ArrayList<>();
    private final List<SeriesTerm> series = new ArrayList<>();
    private final Penalties penalties;
    private final PriorTerm priors;
    private final List<Kinks> kinks = new ArrayList<>();
    private final int dataRows;
    /** The rows but those of a pull. */
    private final int ownRows;

    /** The length of a vector of the derivatives of ln s and of the shapes' logarithms. */
    private final int scales;

    private final double[] parameters;
    private final double[] direction;
    private final double[] rho;
    private final double[][] scaleColumns;
    private EvaluationOptions options = EvaluationOptions.DEFAULTS;

    private double[] scaleChange = {};
    private @Nullable Variation slopes;

    public Objective(Formulation problem) {
        this(problem, null);
    }

    /** Creates a workspace whose cost has a pull added, in the last rows. */
    public Objective(Formulation problem, @Nullable Pull pull) {
        this.problem = problem;
        if (problem.isLikelihood()) {
            problem.source().requireNoiseLevels();
        }
        free = problem.freePositions();
        model = problem.source().newResiduals(free);
        int row = addSeries();
        dataRows = row;
        penalties = new Penalties(problem.penalties(), row);
        terms.add(penalties);
        row += penalties.size();
        List<ResidualSource.ParameterPrior> known = problem.source().priors();
        priors = new PriorTerm(
                problem,
                newKinks(known.stream().anyMatch(prior -> prior.density().hasKink()), known.size()),
                row);
        terms.add(priors);
        row += known.size();
        Pin pin = problem.pin();
        if (pin != null) {
            terms.add(new PinTerm(pin, problem, row++));
        }
        ownRows = row;
        if (pull != null) {
            terms.add(pull.asTerm(row));
            row += free.length;
        }
        rho = new double[row];
        boolean shapes = problem.series().stream().anyMatch(points -> LikelihoodTerm.shapeRows(points) > 0);
        scales = problem.noiseLevel() == NoiseLevel.FITTED ? (shapes ? 2 : 1) * problem.allPoints() : 0;
        parameters = problem.expand(problem.start());
        direction = new double[parameters.length];
        scaleColumns = new double[parameters.length][];
    }

    /** Adds the terms of the series, and returns their rows: those of the points, then for the scales, then the shapes. */
    private int addSeries() {
        int scaleRow = problem.allPoints();
        int shapeRow = scaleRow
                + problem.series().stream().mapToInt(LikelihoodTerm::scaleRows).sum();
        for (SeriesRows points : problem.series()) {
            Kinks own = newKinks(points.series().noise().hasKink(), points.fitted());
            series.add(
                    problem.isLikelihood()
                            ? new LikelihoodTerm(points, model, own, scaleRow, shapeRow)
                            : new LossTerm(points, model, problem.loss()));
            scaleRow += LikelihoodTerm.scaleRows(points);
            shapeRow += LikelihoodTerm.shapeRows(points);
        }
        terms.addAll(series);
        return shapeRow;
    }

    private Kinks newKinks(boolean any, int count) {
        Kinks own = new Kinks(any ? count : 0);
        if (any) {
            kinks.add(own);
        }
        return own;
    }

    /** Returns the kinks of the terms that have any. While they are rounded, the cost is not the true one. */
    public List<Kinks> kinks() {
        return kinks;
    }

    public PriorTerm priors() {
        return priors;
    }

    /** Returns the number of free unknowns. */
    public int size() {
        return free.length;
    }

    public int rows() {
        return rho.length;
    }

    /** Returns the number of leading rows that belong to the series. */
    public int dataRows() {
        return dataRows;
    }

    /** Returns the comparison with the data, before any loss or holdout. */
    public Residuals model() {
        return model;
    }

    /** Returns ρ. The array changes with the next evaluation. */
    public double[] residuals() {
        return rho;
    }

    /**
     * Writes what ρ would be at the point last evaluated if its rows had kept the weights of an earlier point. Only then is J
     * the derivative of ρ. Returns false if the weights are more than those of normal noise.
     *
     * @param deviations each point's s at the earlier point
     * @param result holds the earlier ρ, of which the rows for the noise levels stay
     */
    public boolean reweigh(double[] deviations, double[] result) {
        for (int row = 0; row < deviations.length; row++) {
            result[row] = rho[row] * (model.deviations()[row] / deviations[row]);
        }
        System.arraycopy(rho, dataRows, result, dataRows, rho.length - dataRows);
        return problem.isGaussian() && !problem.loss().isRobust();
    }

    /** Returns the relative error of the last evaluation's predictions. */
    public double accuracy() {
        return model.accuracy(options);
    }

    /** Runs the model at full accuracy, and returns the cost. */
    public double evaluate(double[] point) {
        return evaluate(point, EvaluationOptions.DEFAULTS);
    }

    /** Runs the model and returns the cost. */
    public double evaluate(double[] point, EvaluationOptions newOptions) {
        options = newOptions;
        model.evaluate(place(point), options);
        return price();
    }

    /** Returns the cost at a point that differs from the last in inner unknowns alone. */
    double observeAgain(double[] point) {
        model.observeAgain(place(point));
        return price();
    }

    private double[] place(double[] point) {
        for (int j = 0; j < free.length; j++) {
            parameters[free[j]] = point[j];
        }
        return parameters;
    }

    /** Returns the cost of the last run again, after a term has changed. */
    public double price() {
        double cost = 0;
        for (CostTerm term : terms) {
            cost += term.evaluate(parameters, rho);
        }
        if (!Double.isFinite(cost)) {
            throw new ModelFailureException(whyNotFinite());
        }
        return cost;
    }

    private String whyNotFinite() {
        for (SeriesRows points : problem.series()) {
            Series data = points.series().data();
            for (int i = 0; points.series().noise() instanceof CountNoise && i < points.fitted(); i++) {
                if (model.predictions()[points.first() + i] <= 0
                        && data.values()[i] > 0
                        && data.censoringOf(i).side() >= 0) {
                    return data.place(i) + ": " + data.name() + " was counted where the model's mean is 0; start from"
                            + " other values, or add a background to the observed formula";
                }
            }
        }
        return "the model is so far from the data that the cost overflows";
    }

    /** Makes JᵀJ at this point the information from which standard errors follow, until the next evaluation. */
    public void useInformation() {
        series.forEach(term -> term.useInformation(rho, (double) problem.points() / Math.max(1, free.length)));
        priors.useInformation(parameters, rho);
    }

    /** Returns Σr² over the fitted points. A censored one counts only if the model lies on the wrong side of its limit. */
    public double sumOfSquares() {
        double sum = 0;
        for (SeriesRows points : problem.series()) {
            for (int row = points.first(); row < points.fittedEnd(); row++) {
                double miss = points.miss(row, model.values()[row]);
                sum += miss * miss;
            }
        }
        return sum;
    }

    /**
     * Returns the size of the misfit in the unit of ρ, against which solvers measure steps. For least squares it is the
     * length of ρ. A likelihood has its own unit, in which each point's noise is 1, and its rows for the scale say
     * nothing of the misfit: they grow as r² where an {@code sd} is far too small.
     */
    public double misfit() {
        return problem.isLikelihood()
                ? Math.sqrt(Math.max(problem.points(), Vectors.dot(rho, rho, 0, problem.allPoints())))
                : Math.sqrt(Vectors.dot(rho, rho, 0, ownRows));
    }

    /** Returns the length of the predictions in the unit of ρ, which is what the model's accuracy is relative to. */
    public double signal() {
        return signal(true);
    }

    /** Returns the same in the unit of r. */
    public double residualSignal() {
        return signal(false);
    }

    private double signal(boolean weighted) {
        double sum = 0;
        for (SeriesTerm term : series) {
            sum += term.squaredSignal(weighted);
        }
        return Math.sqrt(sum);
    }

    /**
     * Returns the negative log-likelihood of the fitted measurements, with all constants. A noise level that is not stated
     * takes its most likely value. Under {@code log} the density is that of the measurement itself, so that fits with and
     * without it compare.
     */
    public double negativeLogLikelihood() {
        double level = problem.noiseLevel() == NoiseLevel.UNSTATED ? Math.sqrt(sumOfSquares() / problem.points()) : 1;
        if (level == 0) {
            return Double.NEGATIVE_INFINITY;
        }
        PointCost cost = new PointCost();
        double sum = 0;
        for (SeriesRows points : problem.series()) {
            NoiseDistribution noise = points.series().noise();
            for (int row = points.first(); row < points.fittedEnd(); row++) {
                Datum point = points.datum(model, row).withScaleTimes(level);
                if (point.isCensored()) {
                    sum -= noise.logProbability(point);
                } else {
                    noise.price(point, cost);
                    sum += cost.value()
                            + noise.constant(point)
                            + (points.series().logarithmic() ? Math.log(point.measured()) : 0);
                }
            }
        }
        return sum;
    }

    /** Writes J, one column for each free unknown. */
    public void jacobian(double[][] columns) {
        jacobian(free, columns, model::jacobian);
    }

    /** Writes the columns of J for all the inner unknowns, which are these. */
    void innerJacobian(int[] unknowns, double[][] columns) {
        jacobian(Arrays.stream(unknowns).map(j -> free[j]).toArray(), columns, model::innerJacobian);
    }

    private void jacobian(int[] moved, double[][] columns, BiConsumer<double[][], double[][]> ofModel) {

        double[][] all = new double[parameters.length][];
        for (int j = 0; j < moved.length; j++) {
            all[moved[j]] = columns[j];
            if (scaleColumns[moved[j]] == null) {
                scaleColumns[moved[j]] = new double[scales];
            }
        }
        ofModel.accept(all, scaleColumns);
        Arrays.fill(direction, 0);
        for (int k : moved) {
            direction[k] = 1;
            multiplyTerms(new Variation(direction, all[k], scaleColumns[k]));
            direction[k] = 0;
        }
    }

    /** Writes J times a direction. */
    public void multiply(double[] along, double[] result) {
        multiplyModel(along, result);
        multiplyTerms(new Variation(direction, result, scaleChange));
    }

    private void multiplyTerms(Variation change) {
        for (CostTerm term : terms) {
            term.multiply(change);
        }
    }

    /** Writes the change of every point's r along a direction, held-out points included, with no weight. */
    public void multiplyModel(double[] along, double[] result) {
        scaleChange = scaleChange.length == scales ? scaleChange : new double[scales];
        model.multiply(expand(along, direction), result, scaleChange);
    }

    /** Returns the rows of the series. */
    public List<RowBlock> blocks() {
        return series.stream().flatMap(term -> term.blocks().stream()).toList();
    }

    /** Writes Jᵀ times the weights. */
    public void multiplyTransposed(double[] weights, double[] result) {
        if (slopes == null) {
            slopes = new Variation(new double[parameters.length], new double[problem.allPoints()], new double[scales]);
        }
        Variation sums = slopes;
        Arrays.fill(sums.parameters(), 0);
        for (CostTerm term : terms) {
            term.addTransposed(weights, sums);
        }
        model.multiplyTransposed(sums.residuals(), sums.logScales(), direction);
        for (int j = 0; j < free.length; j++) {
            result[j] = direction[free[j]] + sums.parameters()[free[j]];
        }
    }

    /** Returns the squared length of the penalty rows of J times a direction. Any thread may ask. */
    public double penaltyCurvature(double[] along) {
        return penalties.curvature(expand(along, new double[parameters.length]));
    }

    /** Returns the penalties' Hessian: {@code bands[d][j]} is its entry in row j and column j − d. */
    public double[][] penaltyBands() {
        return penalties.bands(free, parameters.length);
    }

    private double[] expand(double[] along, double[] all) {
        Arrays.fill(all, 0);
        for (int j = 0; j < free.length; j++) {
            all[free[j]] = along[j];
        }
        return all;
    }
}
