package org.costate.solvers.internal.trust;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.core.Parameter;
import org.costate.core.StepCounts;
import org.costate.estimation.internal.kalman.ForwardingSource;
import org.costate.estimation.internal.kalman.KalmanSource;
import org.costate.estimation.internal.noise.NoiseLevel;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Objective;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.estimation.internal.objective.StepTotals;
import org.costate.solvers.Estimate;
import org.costate.solvers.Status;
import org.costate.solvers.internal.linear.KrylovModel;
import org.costate.solvers.internal.search.Allowance;
import org.costate.solvers.internal.search.Baseline;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.ProblemSize;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.SearchResult;
import org.costate.solvers.internal.search.SolverRun;
import org.costate.solvers.internal.search.Words;
import org.costate.tape.internal.graph.Lazy;

/**
 * The model run once more at a fit's point, and all that follows from that, each part computed when first asked for.
 * The workspace never leaves the point, so its values may be read freely. Each part that sweeps waits for the one
 * before it, down to {@link Uncertainty}, whose sweeps take turns.
 */
final class Diagnosis {
    /** An end of an interval that lies further from the value by this factor is open, as that of a profile is. */
    private static final double OPEN = 1e6;

    private final Formulation problem;
    private final Status status;
    private final double cost;
    private final Allowance allowance;
    private final boolean[] atBound;
    private final double[] origin;
    private final StepCounts counts;
    private final ScaledObjective scaled;
    private final Lazy<Optional<Information>> information = new Lazy<>(this::examine);
    private final Lazy<NoiseEstimate> noise = new Lazy<>(this::measureNoise);
    private final Lazy<Optional<Uncertainty>> uncertainty = new Lazy<>(this::assess);
    private final Lazy<List<Estimate>> unknowns = new Lazy<>(this::estimateUnknowns);
    private final Lazy<List<Estimate>> reports = new Lazy<>(this::estimateReports);
    private final Lazy<double[]> band = new Lazy<>(this::computeBand);
    private final Lazy<Optional<double[]>> freeRun = new Lazy<>(this::runFreely);
    private final Lazy<ResidualChecks> checks = new Lazy<>(this::prepareChecks);
    private final Map<Integer, Boolean> linear = new ConcurrentHashMap<>();
    private String obstacle = "";

    /**
     * Examines a problem at its start.
     *
     * @param searched the same with its original starts, which tell what size the user expects of each unknown
     */
    Diagnosis(Formulation problem, SearchResult result, Formulation searched, Allowance allowance) {
        this.problem = problem;
        this.allowance = allowance;
        origin = searched.start();
        status = result.status();
        cost = result.cost();
        atBound = new Coordinates(searched.unknowns()).onBounds(result.point());
        scaled = new ScaledObjective(problem, SolverRun.until(allowance::isSpent));
        scaled.run().offer(result.cost(), result.point());
        if (Double.isNaN(result.cost())
                || inTime(() -> scaled.evaluate(scaled.coordinates().start())).isEmpty()) {
            Arrays.fill(objective().model().values(), Double.NaN);
            Arrays.fill(objective().model().predictions(), Double.NaN);
        } else {
            objective().useInformation();
        }
        counts = StepTotals.of(objective().model().work());
    }

    /** Does work that runs the model or sweeps it. It must not ask for another part of this diagnosis. */
    <T> Optional<T> inTime(Supplier<T> work) {
        return allowance.spend(work);
    }

    /** Tells whether some work was left undone for want of time. */
    boolean ranOutOfTime() {
        return allowance.isSpent();
    }

    StepCounts counts() {
        return counts;
    }

    Baseline baseline() {
        return Baseline.of(scaled);
    }

    Formulation problem() {
        return problem;
    }

    Objective objective() {
        return scaled.unscaled();
    }

    Optional<Information> information() {
        return information.get();
    }

    /** Returns why there is no {@link #information} though the run ended by itself, or the empty string. */
    String obstacle() {
        return information().isPresent() ? "" : obstacle;
    }

    NoiseEstimate noise() {
        return noise.get();
    }

    ResidualChecks checks() {
        return checks.get();
    }

    private ResidualChecks prepareChecks() {
        return new ResidualChecks(scaled, Double.isNaN(noise().freedom()) ? problem.points() : noise().freedom());
    }

    List<Estimate> unknowns() {
        return unknowns.get();
    }

    List<Estimate> reports() {
        return reports.get();
    }

    /** Tells whether the model bears out the classical interval of an unknown that has one, or there is no time to ask. */
    boolean isLinear(int unknown) {
        Linearity linearity = new Linearity(problem, information().orElseThrow(), noise(), cost);
        return linear.computeIfAbsent(
                unknown, j -> inTime(() -> linearity.holds(j)).orElse(true));
    }

    /** Returns the 95% interval of an unknown on the log scale; NaN if it has no error, or need not be positive. */
    double[] logIntervalOfUnknown(int j) {
        Parameter unknown = problem.unknowns().get(j);
        Estimate estimate = unknowns().get(j);
        // What acts in proportion all the way down to 0, as an offset does, may well be 0. A log scale would deny that.
        boolean mayVanish = noise().quantile() * estimate.standardError() > estimate.value()
                && unknown.lower() == 0
                && !unknown.isLogarithmic()
                && isLinear(j);
        return logInterval(estimate, unknown.lower() >= 0 && !mayVanish, unknown.lower(), unknown.upper());
    }

    double[] logIntervalOfReport(int index) {
        Estimate estimate = reports().get(index);
        boolean positive = estimate.value() > 0
                && estimate.standardError() > 0
                && Positivity.holds(
                        problem,
                        index,
                        uncertainty
                                .get()
                                .orElseThrow()
                                .moveToZero(reportValues().get(index)));
        return logInterval(estimate, positive, 0, Double.POSITIVE_INFINITY);
    }

    private double[] logInterval(Estimate estimate, boolean positive, double lower, double upper) {
        double factor = Math.exp(noise().quantile() * estimate.standardError() / estimate.value());
        if (!positive || !(estimate.value() > 0) || Double.isNaN(factor)) {
            return new double[] {Double.NaN, Double.NaN};
        }
        factor = factor > OPEN ? Double.POSITIVE_INFINITY : factor;
        return new double[] {Math.max(lower, estimate.value() / factor), Math.min(upper, estimate.value() * factor)};
    }

    /** Returns the model's value at each point when no filter corrects it; empty if that run fails, or time is up. */
    Optional<double[]> freeRun() {
        return freeRun.get();
    }

    private Optional<double[]> runFreely() {
        Optional<KalmanSource> filter = ForwardingSource.find(problem.source(), KalmanSource.class);
        if (filter.isEmpty()) {
            return Optional.of(objective().model().predictions());
        }
        try {
            return inTime(() -> filter.get().freeRun(problem.expand(problem.start())));
        } catch (ModelFailureException unstable) {
            return Optional.empty();
        }
    }

    Optional<ParameterErrors> errors() {
        return uncertainty.get().flatMap(Uncertainty::errors);
    }

    double[] band() {
        return band.get();
    }

    double correlation(int first, int second) {
        boolean known = !Double.isNaN(
                unknowns().get(first).standardError() + unknowns().get(second).standardError());
        return known ? uncertainty.get().orElseThrow().correlation(first, second) : Double.NaN;
    }

    private Optional<Information> examine() {
        if (status.isInterrupted()) {
            return Optional.empty();
        }
        if (!ProblemSize.allowsDiagnosis(problem)) {
            obstacle = "the Jacobian of " + Words.count(problem.unknowns().size(), "unknown") + " and "
                    + Words.count(problem.points(), "point")
                    + " is too large to examine; use fewer knots or points, or profile the likelihood of the parameters";
            return Optional.empty();
        }
        try {
            return inTime(() -> new Information(scaled, atBound, origin, cost));
        } catch (ModelFailureException failure) {
            obstacle = "the derivatives fail at this point: " + failure.getMessage();
            return Optional.empty();
        }
    }

    private NoiseEstimate measureNoise() {
        return NoiseEstimate.of(
                scaled, information().map(Information::effectiveUnknowns).orElseGet(this::countUnknowns));
    }

    private double countUnknowns() {
        if (problem.penalties().isEmpty()) {
            return IntStream.range(0, atBound.length).filter(j -> !atBound[j]).count();
        }
        if (status != Status.CONVERGED) {
            return Double.NaN;
        }
        return inTime(() -> new KrylovModel(scaled)
                        .effectiveUnknowns(scaled.coordinates().start()))
                .orElse(Double.NaN);
    }

    private Optional<Uncertainty> assess() {
        return information()
                .map(found -> new Uncertainty(scaled, found, noise(), status == Status.CONVERGED, checks(), allowance));
    }

    private List<Estimate> estimateUnknowns() {
        return IntStream.range(0, atBound.length)
                .mapToObj(j -> uncertainty.get().map(known -> known.unknown(j)).orElseGet(() -> {
                    Parameter unknown = problem.unknowns().get(j);
                    return bare(unknown.name(), unknown.start(), false, atBound[j]);
                }))
                .toList();
    }

    private List<ResidualSource.ReportValue> reportValues() {
        return problem.source().reports(problem.expand(problem.start()));
    }

    private List<Estimate> estimateReports() {
        return reportValues().stream()
                .map(report -> uncertainty
                        .get()
                        .map(known -> known.report(report))
                        .orElseGet(() -> bare(report.name(), report.value(), false, false)))
                .toList();
    }

    static Estimate bare(String name, double value, boolean identifiable, boolean atBound) {
        return new Estimate(name, value, Double.NaN, Double.NaN, Double.NaN, Double.NaN, identifiable, atBound);
    }

    private double[] computeBand() {
        return uncertainty.get().flatMap(known -> inTime(known::band)).orElseGet(() -> {
            double[] none = new double[scaled.rows()];
            Arrays.fill(none, Double.NaN);
            return none;
        });
    }

    /** Returns 2 × the negative log-likelihood, plus a charge for each unknown and for a noise level that is read off. */
    double criterion(double charge) {
        double count = problem.points() - noise().freedom() + (problem.noiseLevel() == NoiseLevel.UNSTATED ? 1 : 0);
        return problem.loss().isRobust() ? Double.NaN : 2 * objective().negativeLogLikelihood() + charge * count;
    }
}
