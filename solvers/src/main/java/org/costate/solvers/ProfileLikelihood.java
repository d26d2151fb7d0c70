package org.costate.solvers;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.costate.core.Problem;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Names;
import org.costate.solvers.internal.profile.HeldParameter;
import org.costate.solvers.internal.profile.HeldReport;
import org.costate.solvers.internal.profile.Sample;
import org.costate.solvers.internal.profile.Subject;
import org.costate.solvers.internal.profile.Walk;
import org.costate.solvers.internal.search.SearchResult;
import org.costate.solvers.internal.search.SolverRun;
import org.costate.solvers.internal.search.StoppedException;
import org.costate.solvers.internal.trust.FitResult;

/**
 * A fit whose intervals come from the profile likelihood. Each parameter and report is moved away from its best value,
 * with all else fitted again, until the cost has risen by what an F test allows, or a χ² test where every {@code sd} is
 * known. Unlike standard errors this follows a nonlinear model, and shows an end that the data leaves open. It takes
 * the residuals as independent, as they do.
 */
public final class ProfileLikelihood implements Solver {

    /** Profiles that find a lower cost this often are doing a global search, and badly. */
    private static final int MOST_RESTARTS = 5;

    /** A cost lower by this share of the rise is another optimum, and not the imprecision of this one. */
    private static final double LOWER = 1e-3;

    private final Solver solver;

    /** Creates the method on top of {@link Solver#automatic}. */
    public ProfileLikelihood() {
        this(Solver.automatic());
    }

    /** Creates the method on top of the solver that is to find the optimum. */
    public ProfileLikelihood(Solver solver) {
        this.solver = solver;
    }

    /** Fits, and then profiles on all cores. A fit that does not converge is returned as it is. */
    @Override
    public Fit solve(Problem problem, Control control) {
        SolverRun run = new SolverRun(control);
        FitResult fit = FitResult.behind(solver.solve(problem, run.inner()));
        for (int restart = 0; fit.converged(); restart++) {
            double rise = fit.profileRise();
            if (!(rise > 0)) {
                run.warn("no-profile", "the residuals show no noise, so there is no profile; state each sd");
                break;
            }
            run.offer(fit.cost(), fit.problem().start());
            List<Subject> subjects = subjects(fit, rise);
            List<Walk> walks = walk(subjects, fit, rise, run);
            Optional<Sample> lowest = walks.stream().map(Walk::lowest).min(Comparator.comparingDouble(Sample::cost));
            if (lowest.isEmpty() || lowest.get().cost() >= fit.cost() - LOWER * rise || run.isStopped()) {
                return finish(fit, subjects, walks, run);
            }
            run.warn(
                    "better-optimum",
                    "a profile led to a lower cost than the first fit had found, and the result is"
                            + " that better optimum; there may be others, which " + Setting.STARTS + " or "
                            + Setting.METHOD_HYBRID + " would find");
            if (restart == MOST_RESTARTS) {
                String message = "the profiles keep finding lower costs; search with " + Setting.STARTS + " or "
                        + Setting.METHOD_HYBRID + " first";
                return fit.profiled(
                        List.of(),
                        new SearchResult(
                                Status.STALLED,
                                message,
                                lowest.get().point(),
                                lowest.get().cost()),
                        run);
            }
            fit = FitResult.behind(Solver.automatic()
                    .solve(fit.problem().startingAt(lowest.get().point()), run.inner()));
        }
        return fit.profiled(List.of(), ending(fit, fit.status().isInterrupted(), run), run);
    }

    private static List<Subject> subjects(FitResult fit, double rise) {
        List<Subject> subjects = new ArrayList<>();
        fit.parameters().forEach(estimate -> subjects.add(new HeldParameter(fit.problem(), estimate)));
        List<Estimate> reports = fit.reports();
        for (int k = 0; k < reports.size(); k++) {
            if (reports.get(k).upper95() > reports.get(k).value()) {
                subjects.add(new HeldReport(fit.problem(), reports.get(k), k, rise));
            }
        }
        return subjects;
    }

    /** Returns the lower and then the upper side of each subject. */
    private static List<Walk> walk(List<Subject> subjects, Fit fit, double rise, SolverRun run) {
        List<Walk> walks = subjects.stream()
                .flatMap(subject ->
                        Stream.of(new Walk(subject, -1, fit, rise, run), new Walk(subject, 1, fit, rise, run)))
                .toList();
        try {
            run.await(Formulation.behind(fit.problem()), SolverRun.OVERTIME, () -> {
                run.forEach(walks.size(), i -> walks.get(i).walk());
                return walks;
            });
        } catch (StoppedException leftBehind) {
            // A walk that has not ended says so itself.
            return walks;
        }
        return walks;
    }

    private static Fit finish(FitResult fit, List<Subject> subjects, List<Walk> walks, SolverRun run) {
        List<Profile> profiles = new ArrayList<>();
        List<String> open = new ArrayList<>();
        List<String> unsure = new ArrayList<>();
        for (int s = 0; s < subjects.size(); s++) {
            Walk below = walks.get(2 * s);
            Walk above = walks.get(2 * s + 1);
            Estimate estimate = subjects.get(s).estimate();
            profiles.add(profile(fit, estimate, below, above));
            if (Double.isInfinite(below.end()) || Double.isInfinite(above.end())) {
                open.add(estimate.name());
            }
            if (!below.isSure() || !above.isSure()) {
                unsure.add(estimate.name());
            }
        }
        if (!open.isEmpty()) {
            run.warn(
                    "open-interval",
                    "the interval of " + Names.list(open) + " has an open end: on that side the data"
                            + " excludes no value up to the bound; measure more, or take a limit from elsewhere");
        }
        if (!unsure.isEmpty()) {
            run.warn(
                    "profile-unsure",
                    "at an end of the interval of " + Names.list(unsure) + " the model failed or"
                            + " the fit did not converge, so the true interval may be wider; try a tighter "
                            + Setting.TOLERANCE);
        }
        boolean stopped = walks.stream().anyMatch(walk -> Double.isNaN(walk.end()));
        return fit.profiled(List.copyOf(profiles), ending(fit, stopped, run), run);
    }

    private static SearchResult ending(Fit fit, boolean stopped, SolverRun run) {
        if (!stopped || !run.isStopped()) {
            return SearchResult.of(fit);
        }
        SearchResult interrupted = run.interrupted(Formulation.behind(fit.problem()));
        String message = fit.converged()
                ? "the fit converged, but the run ended before all profiles did"
                : interrupted.message();
        return new SearchResult(interrupted.status(), message, fit.problem().start(), fit.cost());
    }

    private static Profile profile(FitResult fit, Estimate estimate, Walk below, Walk above) {
        SortedMap<Double, Double> curve = new TreeMap<>(Map.of(estimate.value(), fit.cost()));
        Stream.concat(below.samples().stream(), above.samples().stream())
                .forEach(sample -> curve.merge(sample.value(), sample.cost(), Math::min));
        return new Profile(
                estimate.name(),
                List.copyOf(curve.keySet()),
                List.copyOf(curve.values()),
                fit.cost() + fit.profileRise(),
                below.end(),
                above.end());
    }
}
