package org.costate.thermal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.internal.text.Setting;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.internal.search.Workers;
import org.costate.thermal.internal.Adequacy;
import org.costate.thermal.internal.Deadline;
import org.costate.thermal.internal.FittedNetwork;

/** Several networks fitted to one building, ranked by BIC, with the simplest adequate one recommended. Immutable. */
public final class Comparison {
    /** The fraction of the data that is usually held out. */
    public static final double USUAL_HOLDOUT = 0.25;

    private final List<Candidate> ranking;
    private final Recommendation recommendation;

    /** One network's fit to all the data, and how it stands up to the checks. A number that does not exist is NaN. */
    public static final class Candidate {
        private final ThermalProblem problem;
        private final Fit fit;
        private final Adequacy adequacy;
        private final FittedNetwork network;

        private Candidate(ThermalProblem problem, Fit fit, Adequacy adequacy) {
            this.problem = problem;
            this.fit = fit;
            this.adequacy = adequacy;
            network = FittedNetwork.behind(fit).orElseThrow();
        }

        /** Returns the network's name. */
        public String name() {
            return problem.network().name();
        }

        /** Returns the network as it was bound to the data. */
        public ThermalProblem problem() {
            return problem;
        }

        /** Returns the fit to all the data. */
        public Fit fit() {
            return fit;
        }

        /** Returns the RMS error with which a fit to the rest simulates the held-out data, from the inputs alone. */
        public double holdoutRmse() {
            return adequacy.holdoutRmse();
        }

        /** Returns the RMS error with which that fit predicts each held-out measurement from those before it. Without noise on the nodes, it is the same. */
        public double holdoutOneStepRmse() {
            return adequacy.oneStepRmse();
        }

        /** Returns the p-value of Ljung and Box's test that the residuals are white noise. */
        public double whiteness() {
            return adequacy.whiteness();
        }

        /** Tells whether the residuals pass that test at 1%, or are correlated too weakly to matter. */
        public boolean hasWhiteResiduals() {
            return adequacy.white();
        }

        /** Returns the capacities, resistances and lags that lie at a bound, or whose error is over half their size. */
        public List<String> undetermined() {
            return network.undeterminedElements();
        }

        /** Returns those of {@code heat_loss}, {@code total_capacity} and {@code tau_1} that the data does not determine. */
        public List<String> undeterminedReports() {
            return network.undeterminedReports();
        }

        /** Tells whether the fit converged, with white residuals and no {@link #undeterminedReports undetermined report}. */
        public boolean isAdequate() {
            return fit.converged()
                    && fit.isDiagnosed()
                    && hasWhiteResiduals()
                    && undeterminedReports().isEmpty();
        }

        List<String> openElements() {
            return network.openElements();
        }
    }

    private Comparison(List<Candidate> ranking) {
        this.ranking = ranking;
        recommendation = Recommendation.among(ranking);
    }

    /**
     * Compares networks. An optional sensor is used only if all of them have it, since BIC compares fits to one dataset.
     *
     * @param holdout the last fraction of each experiment, which a second fit of each network must predict
     * @throws InputException if the data does not suit a network, or the networks observe different columns
     */
    public static Comparison of(
            List<Network> networks, Dataset data, ThermalOptions options, double holdout, Control control) {
        Deadline deadline = new Deadline(control);
        return of(bind(networks, data, options), holdout, deadline.remaining());
    }

    /**
     * Binds networks to one dataset so that their fits compare: an optional sensor is used only if all of them have it.
     *
     * @throws InputException if the data does not suit a network
     */
    public static List<ThermalProblem> bind(List<Network> networks, Dataset data, ThermalOptions options) {
        return networks.stream()
                .map(network -> ThermalProblem.of(network, data, comparable(network, networks, options)))
                .toList();
    }

    /** Compares networks that are bound to one dataset, as by {@link #bind}. */
    public static Comparison of(List<ThermalProblem> problems, double holdout, Control control) {
        if (problems.isEmpty()
                || problems.stream()
                                .map(problem -> problem.network().name())
                                .distinct()
                                .count()
                        < problems.size()) {
            throw new InputException("give at least one network to compare, and each under a name of its own");
        }
        if (!(holdout > 0 && holdout < 1)) {
            throw new InputException("the holdout is " + holdout + "; give " + Setting.COMPARISON_HOLDOUT
                    + " a fraction between 0 and 1, such as 0.25");
        }
        problems.forEach(problem -> requireSameData(problem, problems.get(0)));
        Deadline deadline = new Deadline(control);
        Candidate[] candidates = new Candidate[problems.size()];
        Workers.forEach(control.threads(), candidates.length, index -> {
            ThermalProblem problem = problems.get(index);
            Fit fit = problem.fit(alone(deadline));
            candidates[index] = new Candidate(problem, fit, Adequacy.of(fit, holdout, alone(deadline)));
        });
        return new Comparison(Arrays.stream(candidates)
                .sorted(Comparator.comparingDouble(candidate -> candidate.fit().bic()))
                .toList());
    }

    private static Control alone(Deadline deadline) {
        return deadline.remaining().withThreads(1).withListener(progress -> {});
    }

    private static ThermalOptions comparable(Network network, List<Network> all, ThermalOptions options) {
        ThermalOptions changed = options;
        for (String sensor : network.circuit().optionalSensors()) {
            boolean shared =
                    all.stream().allMatch(other -> other.circuit().columns().contains(sensor));
            changed = shared ? changed : changed.without(sensor);
        }
        return changed;
    }

    private static void requireSameData(ThermalProblem one, ThermalProblem other) {
        if (!Set.copyOf(one.model().observed()).equals(Set.copyOf(other.model().observed()))) {
            throw new InputException(
                    one.network() + " observes " + String.join(", ", one.model().observed()) + " and " + other.network()
                            + " observes " + String.join(", ", other.model().observed())
                            + ", so their fits cannot be compared; give them the same sensors");
        }
    }

    /** Returns the candidates, from the lowest BIC up. */
    public List<Candidate> ranking() {
        return ranking;
    }

    /** Returns the network to use; empty if the data determines none of them. */
    public Optional<Candidate> recommended() {
        return recommendation.candidate();
    }

    /** Returns the reason for the recommendation, in a few sentences. */
    public String reason() {
        return recommendation.reason();
    }
}
