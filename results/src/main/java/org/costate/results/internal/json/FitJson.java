package org.costate.results.internal.json;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.core.internal.table.DateStyle;
import org.costate.estimation.internal.binding.Calendar;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.experiment.ExperimentPlan;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.kalman.ForwardingSource;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.results.internal.forecast.FinalState;
import org.costate.solvers.Effort;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.solvers.FunctionEstimate;
import org.costate.solvers.Optimum;
import org.costate.solvers.Profile;
import org.costate.solvers.SeriesFit;
import org.costate.solvers.internal.trust.FitResult;
import org.costate.solvers.internal.trust.ParameterErrors;

/** A fit as JSON. Other commands add members of their own to the object. */
public final class FitJson {
    private FitJson() {}

    public static Json of(Fit fit, Model model) {
        return of(fit).with("model", model.text());
    }

    /** Returns the document without the model's text. */
    public static Json of(Fit fit) {
        Problem problem = fit.problem();
        // The knots of a function would make the errors large, and no band takes such a model.
        Optional<ParameterErrors> errors =
                fit.functions().isEmpty() ? FitResult.behind(fit).errors() : Optional.empty();
        return Json.object()
                .with("formatVersion", FitDocument.FORMAT_VERSION)
                .with("status", fit.status())
                .with("message", fit.message())
                .with("method", fit.method())
                .with("scheme", fit.scheme())
                .with("iterations", fit.iterations())
                .with("points", problem.points())
                .with("degreesOfFreedom", fit.degreesOfFreedom())
                .with("sumOfSquares", fit.sumOfSquares())
                .with("cost", fit.cost())
                .with("loss", problem.loss())
                .with("lossScale", problem.loss().isRobust() ? problem.loss().scale() : Double.NaN)
                .with("negativeLogLikelihood", fit.negativeLogLikelihood())
                .with("logPrior", fit.logPrior())
                .with("aic", fit.aic())
                .with("bic", fit.bic())
                .with("warnings", Json.warnings(fit.warnings()))
                .with("parameters", byName(fit.parameters(), Estimate::name, estimate -> estimate(estimate, fit)))
                .with("reports", byName(fit.reports(), Estimate::name, estimate -> estimate(estimate, fit)))
                .with("fixed", problem.fixed())
                .with("constants", constants(problem))
                .with("functions", byName(fit.functions(), FunctionEstimate::name, FitJson::function))
                .with("end", ends(fit, errors.isPresent()))
                .with("uncertainty", errors.map(EndJson::of))
                .with("reading", firstPlan(problem).map(plan -> reading(plan.data())))
                .with("correlations", correlations(fit))
                .with("series", byName(fit.series(), SeriesFit::name, FitJson::series))
                .with("optima", fit.optima().stream().map(FitJson::optimum).toList())
                .with("profiles", byName(fit.profiles(), Profile::name, FitJson::profile))
                .with("effort", effort(fit.effort()))
                .with("counts", Json.counts(fit.counts()))
                .with("history", fit.history());
    }

    private static <T> Json byName(List<T> items, Function<T, String> name, Function<T, Json> content) {
        Json object = Json.object();
        items.forEach(item -> object.with(name.apply(item), content.apply(item)));
        return object;
    }

    /** Returns the constants that were given other values than the model's text has. */
    public static Map<String, Double> constants(Problem problem) {
        return firstPlan(problem).map(plan -> plan.model().givenConstants()).orElse(Map.of());
    }

    private static Json estimate(Estimate estimate, Fit fit) {
        double[] onLogScale = fit.logInterval95(estimate.name());
        boolean hasInterval = !Double.isNaN(estimate.lower95()) || !Double.isNaN(estimate.upper95());
        return Json.object()
                .with("value", estimate.value())
                .with("standardError", estimate.standardError())
                .with("robustStandardError", estimate.robustStandardError())
                .with("interval95", hasInterval ? new double[] {estimate.lower95(), estimate.upper95()} : null)
                .with("logInterval95", Double.isNaN(onLogScale[0]) ? null : onLogScale)
                .with("identifiable", fit.isDiagnosed() ? Optional.of(estimate.identifiable()) : Optional.empty())
                .with("atBound", estimate.atBound());
    }

    private static Json function(FunctionEstimate function) {
        return Json.object()
                .with("time", function.times())
                .with("value", function.knots().stream().map(Estimate::value).toList())
                .with(
                        "standardError",
                        function.knots().stream().map(Estimate::standardError).toList())
                .with("penalties", function.penaltyWeights());
    }

    /** The state at which each experiment's data ended, for a forecast. An interrupted run does no more work. */
    private static List<Json> ends(Fit fit, boolean withSlopes) {
        List<FinalState> ends = fit.status().isInterrupted()
                ? List.of()
                : FitResult.behind(fit)
                        .withinTimeLimit(() -> FinalState.of(fit.problem(), withSlopes))
                        .orElse(List.of());
        return ends.stream().map(EndJson::of).toList();
    }

    /** How the data was read, so that later files are read alike. */
    private static Json reading(Measurements data) {
        Calendar calendar = data.calendar();
        DateStyle style = calendar == null ? DateStyle.NONE : calendar.style();
        Json columns = Json.object();
        Stream.concat(data.inputs().stream(), data.observed().stream())
                .forEach(series -> columns.with(series.name(), series.header()));
        return Json.object()
                .with("zone", style.zone())
                .with("dateOrder", style.order())
                .with("columns", columns);
    }

    /** Returns the first experiment of a fit of a model; a black box has none. */
    public static Optional<ExperimentPlan> firstPlan(Problem problem) {
        return ForwardingSource.find(Formulation.behind(problem).source(), ModelResidualSource.class)
                .map(source -> source.plans().get(0));
    }

    public static List<String> withErrors(Fit fit) {
        return fit.parameters().stream()
                .filter(estimate -> !Double.isNaN(estimate.standardError()))
                .map(Estimate::name)
                .toList();
    }

    private static Json correlations(Fit fit) {
        List<String> names = withErrors(fit);
        Json rows = Json.object();
        for (String first : names) {
            Json row = Json.object();
            names.forEach(second -> row.with(second, fit.correlation(first, second)));
            rows.with(first, row);
        }
        return rows;
    }

    private static Json series(SeriesFit series) {
        double[] autocorrelation = series.autocorrelation();
        List<Json> outliers = series.outliers().stream()
                .map(outlier -> Json.object()
                        .with("file", outlier.file())
                        .with("line", outlier.line())
                        .with("size", outlier.size()))
                .toList();
        return Json.object()
                .with("points", series.fittedPoints())
                .with(
                        "censoredPoints",
                        Arrays.stream(series.censoring(), 0, series.fittedPoints())
                                .filter(side -> side != 0)
                                .count())
                .with("rmse", series.rmse())
                .with("rSquared", series.rSquared())
                .with("autocorrelation", autocorrelation.length > 1 ? autocorrelation[1] : Double.NaN)
                .with("holdoutPoints", series.times().length - series.fittedPoints())
                .with("holdoutRmse", series.holdoutRmse())
                .with("holdoutFreeRunRmse", series.holdoutFreeRunRmse())
                .with("holdoutOneStepRmse", series.holdoutRmse())
                .with("outliers", outliers);
    }

    private static Json optimum(Optimum optimum) {
        return Json.object()
                .with("cost", optimum.cost())
                .with("starts", optimum.starts())
                .with("converged", optimum.converged())
                .with("values", optimum.values());
    }

    private static Json profile(Profile profile) {
        return Json.object()
                .with("open", List.of(Double.isInfinite(profile.lower95()), Double.isInfinite(profile.upper95())))
                .with("threshold", profile.threshold())
                .with("value", profile.values())
                .with("cost", profile.costs());
    }

    private static Json effort(Effort effort) {
        return Json.object()
                .with("evaluations", effort.evaluations())
                .with("jacobians", effort.jacobians())
                .with("sweeps", effort.sweeps());
    }
}
