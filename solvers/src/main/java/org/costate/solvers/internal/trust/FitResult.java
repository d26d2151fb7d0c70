package org.costate.solvers.internal.trust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.InputException;
import org.costate.core.Scheme;
import org.costate.core.StepCounts;
import org.costate.core.Warning;
import org.costate.estimation.internal.noise.NoiseLevel;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Names;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.solvers.Effort;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.solvers.FunctionEstimate;
import org.costate.solvers.Optimum;
import org.costate.solvers.Profile;
import org.costate.solvers.SeriesFit;
import org.costate.solvers.Status;
import org.costate.solvers.internal.search.Allowance;
import org.costate.solvers.internal.search.SearchResult;
import org.costate.solvers.internal.search.SolverRun;
import org.costate.tape.internal.graph.Lazy;

/** The one implementation of {@link Fit}. */
public final class FitResult implements Fit {
    private final Formulation searched;
    private final Formulation problem;
    private final SearchResult outcome;
    private final SolverRun.SearchLog journal;
    private final List<Profile> profiles;
    private final Allowance allowance;
    private final Lazy<Diagnosis> diagnosis;
    private final Lazy<List<Warning>> warnings = new Lazy<>(this::collectWarnings);
    private final Lazy<Map<String, Integer>> indices = new Lazy<>(this::indexNames);

    /** Creates the fit of a problem as it was searched, with its original starts. */
    public FitResult(
            Formulation searched,
            SearchResult outcome,
            SolverRun.SearchLog journal,
            List<Profile> profiles,
            Allowance allowance) {
        this.allowance = allowance;
        this.searched = searched;
        this.problem = searched.startingAt(outcome.point());
        this.outcome = outcome;
        this.journal = journal;
        this.profiles = profiles;
        this.diagnosis = new Lazy<>(() -> new Diagnosis(problem, outcome, searched, allowance));
    }

    /** Returns the implementation behind a fit. */
    public static FitResult behind(Fit fit) {
        if (fit instanceof FitResult result) {
            return result;
        }
        throw new IllegalArgumentException("get the fit from a solver; do not implement it");
    }

    /** Returns this fit with intervals from profiles, another ending, and more warnings. */
    public FitResult profiled(List<Profile> found, SearchResult ending, SolverRun run) {
        SolverRun.SearchLog profiling = run.journal("");
        List<Warning> all = Stream.concat(journal.warnings().stream(), profiling.warnings().stream())
                .toList();
        Effort effort = new Effort(
                journal.effort().evaluations() + profiling.effort().evaluations(),
                journal.effort().jacobians() + profiling.effort().jacobians(),
                journal.effort().sweeps() + profiling.effort().sweeps());
        return new FitResult(
                searched,
                ending,
                new SolverRun.SearchLog(journal.method(), journal.history(), effort, journal.optima(), all),
                found,
                run.remainder(problem));
    }

    /** Does more work on this fit within what is left of its time limit; empty if that does not suffice. */
    public <T> Optional<T> withinTimeLimit(Supplier<T> work) {
        return allowance.spend(work);
    }

    /** Returns the errors of the unknowns; empty if there are no standard errors. */
    public Optional<ParameterErrors> errors() {
        return diagnosis.get().errors();
    }

    /** Returns how far the cost rises at the ends of a 95% profile interval; NaN if the noise is not known. */
    public double profileRise() {
        NoiseEstimate noise = diagnosis.get().noise();
        double square = noise.quantile() * noise.quantile();
        if (problem.noiseLevel() == NoiseLevel.FITTED) {
            // This is the F test once more, for a cost that holds the logarithm of the fitted noise level.
            return problem.points() * Math.log1p(square / noise.freedom()) / 2;
        }
        return noise.rise();
    }

    private List<Warning> collectWarnings() {
        // Advice may take runs of a program, of which the source then tells.
        List<Warning> advice = Advice.on(diagnosis.get(), status());
        Set<Warning> all = new LinkedHashSet<>(problem.source().warnings());
        all.addAll(journal.warnings());
        all.addAll(advice);
        if (!profiles.isEmpty()) {
            all.removeIf(warning -> warning.code().equals("poorly-determined"));
        }
        return List.copyOf(all);
    }

    /** Returns this fit with one more warning, from one who knows its model. */
    public FitResult withWarning(Warning warning) {
        List<Warning> all =
                Stream.concat(journal.warnings().stream(), Stream.of(warning)).toList();
        return new FitResult(
                searched,
                outcome,
                new SolverRun.SearchLog(journal.method(), journal.history(), journal.effort(), journal.optima(), all),
                profiles,
                allowance);
    }

    @Override
    public Status status() {
        return outcome.status();
    }

    @Override
    public String message() {
        return outcome.message();
    }

    @Override
    public String method() {
        return journal.method();
    }

    @Override
    public StepCounts counts() {
        return diagnosis.get().counts();
    }

    @Override
    public Optional<Scheme> scheme() {
        return diagnosis.get().objective().model().scheme();
    }

    @Override
    public Formulation problem() {
        return problem;
    }

    @Override
    public Map<String, Double> values() {
        Map<String, Double> values = new LinkedHashMap<>();
        problem.unknowns().forEach(unknown -> values.put(unknown.name(), unknown.start()));
        return Collections.unmodifiableMap(values);
    }

    @Override
    public Estimate estimate(String name) {
        Integer index = indices.get().get(name);
        if (index != null) {
            return withProfile(diagnosis.get().unknowns().get(index));
        }
        List<Estimate> all = Stream.concat(diagnosis.get().unknowns().stream(), diagnosis.get().reports().stream())
                .toList();
        return all.stream()
                .filter(estimate -> estimate.name().equals(name))
                .findFirst()
                .map(this::withProfile)
                .orElseThrow(() -> new InputException("the fit has no estimate named " + name + "; choose among "
                        + Names.list(all.stream().map(Estimate::name).toList())));
    }

    @Override
    public double[] logInterval95(String name) {
        Integer index = indices.get().get(name);
        if (index != null) {
            return diagnosis.get().logIntervalOfUnknown(index);
        }
        List<String> reports =
                diagnosis.get().reports().stream().map(Estimate::name).toList();
        return diagnosis
                .get()
                .logIntervalOfReport(reports.indexOf(estimate(name).name()));
    }

    private Estimate withProfile(Estimate estimate) {
        return profiles.stream()
                .filter(profile -> profile.name().equals(estimate.name()))
                .findFirst()
                .map(profile -> new Estimate(
                        estimate.name(),
                        estimate.value(),
                        estimate.standardError(),
                        profile.lower95(),
                        profile.upper95(),
                        estimate.robustStandardError(),
                        estimate.identifiable(),
                        estimate.atBound()))
                .orElse(estimate);
    }

    @Override
    public List<Estimate> parameters() {
        return IntStream.range(0, problem.unknowns().size())
                .filter(j -> !problem.isKnot(j))
                .mapToObj(j -> withProfile(diagnosis.get().unknowns().get(j)))
                .toList();
    }

    @Override
    public List<Estimate> reports() {
        return diagnosis.get().reports().stream().map(this::withProfile).toList();
    }

    @Override
    public List<FunctionEstimate> functions() {
        return problem.source().functions().stream().map(this::function).toList();
    }

    private FunctionEstimate function(ResidualSource.KnotGrid grid) {
        double[] values = problem.expand(outcome.point());
        List<Estimate> knots = new ArrayList<>();
        for (int k = grid.firstUnknown(); k < grid.firstUnknown() + grid.times().length; k++) {
            int free = Arrays.binarySearch(problem.freePositions(), k);
            knots.add(
                    free >= 0
                            ? diagnosis.get().unknowns().get(free)
                            : Diagnosis.bare(
                                    problem.source().parameters().get(k).name(), values[k], true, false));
        }
        Map<String, Double> weights = new LinkedHashMap<>();
        problem.penalties().stream()
                .filter(term -> term.grid().name().equals(grid.name()))
                .forEach(term -> weights.merge(term.norm(), term.weight(), Double::sum));
        return new FunctionEstimate(
                grid.name(),
                Arrays.stream(grid.times()).boxed().toList(),
                List.copyOf(knots),
                Collections.unmodifiableMap(weights));
    }

    @Override
    public double correlation(String first, String second) {
        return diagnosis.get().correlation(indexOf(first), indexOf(second));
    }

    private int indexOf(String name) {
        Integer index = indices.get().get(name);
        return index == null ? problem.indexOf(name) : index;
    }

    private Map<String, Integer> indexNames() {
        Map<String, Integer> found = new HashMap<>();
        problem.unknowns().forEach(unknown -> found.put(unknown.name(), found.size()));
        return found;
    }

    @Override
    public boolean isDiagnosed() {
        return diagnosis.get().information().isPresent();
    }

    @Override
    public List<Warning> warnings() {
        return warnings.get();
    }

    @Override
    public List<SeriesFit> series() {
        return problem.series().stream()
                .<SeriesFit>map(points -> new SeriesResult(diagnosis.get(), points))
                .toList();
    }

    @Override
    public double cost() {
        return outcome.cost();
    }

    @Override
    public double sumOfSquares() {
        return diagnosis.get().objective().sumOfSquares();
    }

    @Override
    public double negativeLogLikelihood() {
        return diagnosis.get().objective().negativeLogLikelihood();
    }

    @Override
    public double logPrior() {
        return problem.source().priors().isEmpty()
                ? 0
                : Double.isNaN(sumOfSquares())
                        ? Double.NaN
                        : diagnosis.get().objective().priors().logDensity();
    }

    @Override
    public double aic() {
        return diagnosis.get().criterion(2);
    }

    @Override
    public double bic() {
        return diagnosis.get().criterion(Math.log(problem.points()));
    }

    @Override
    public double degreesOfFreedom() {
        return diagnosis.get().noise().freedom();
    }

    @Override
    public int iterations() {
        return journal.history().length - 1;
    }

    @Override
    public double[] history() {
        // Costs at a loose tolerance may lie a little below the true ones.
        return Arrays.stream(journal.history())
                .map(cost -> Math.max(cost, cost()))
                .toArray();
    }

    @Override
    public Effort effort() {
        Effort effort = journal.effort();
        return new Effort(
                problem.source().programRuns().orElse(effort.evaluations()), effort.jacobians(), effort.sweeps());
    }

    @Override
    public List<Optimum> optima() {
        return journal.optima();
    }

    @Override
    public List<Profile> profiles() {
        return profiles;
    }

    @Override
    public String toString() {
        return status() + " at cost " + cost() + ": " + values();
    }
}
