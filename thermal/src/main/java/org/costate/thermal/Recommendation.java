package org.costate.thermal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Estimate;
import org.costate.thermal.Comparison.Candidate;
import org.costate.thermal.internal.FittedNetwork;

/** The choice among ranked networks, and its reason. */
record Recommendation(Optional<Candidate> candidate, String reason) {
    /** A smaller gain in BIC is no strong evidence for a larger network. */
    private static final double STRONG_EVIDENCE = 6;

    /** A held-out error within this factor of the best one counts as equal to it. */
    private static final double NEARLY_AS_GOOD = 1.1;

    static Recommendation among(List<Candidate> ranking) {
        List<Candidate> determined = ranking.stream()
                .filter(one -> one.fit().converged()
                        && one.fit().isDiagnosed()
                        && one.undeterminedReports().isEmpty())
                .toList();
        if (determined.isEmpty()) {
            return new Recommendation(
                    Optional.empty(),
                    "No network is recommended: none converged with its heat loss, total capacity and slowest time constant determined."
                            + " Log for longer, while the heating is switched on and off.");
        }
        List<Candidate> adequate =
                determined.stream().filter(Candidate::isAdequate).toList();
        if (!adequate.isEmpty()) {
            return amongAdequate(adequate, ranking);
        }
        boolean stochastic = Formulation.behind(ranking.get(0).fit().problem()).isLikelihood();
        double least = determined.stream()
                .mapToDouble(Candidate::holdoutRmse)
                .filter(Double::isFinite)
                .min()
                .orElse(Double.NaN);
        if (stochastic || Double.isNaN(least)) {
            return of(
                    simplestByBic(determined),
                    "No network that the data determines has white residuals, so none is adequate."
                            + " Of those it is the simplest within " + (int) STRONG_EVIDENCE
                            + " of their lowest BIC. Look for a missing input, such as sun or wind.",
                    ranking);
        }
        return of(
                simplest(determined, one -> one.holdoutRmse() <= NEARLY_AS_GOOD * least),
                "No network that the data determines has white residuals, so none is adequate, and BIC favours the large ones too much."
                        + " Of those it is the simplest that predicts the held-out data within 10% of their best. Compare again with "
                        + Setting.STOCHASTIC + ".",
                ranking);
    }

    private static Recommendation amongAdequate(List<Candidate> adequate, List<Candidate> ranking) {
        Candidate choice = simplestByBic(adequate.stream()
                .filter(one -> rebuttal(one, adequate).isEmpty())
                .toList());
        Candidate favourite = simplestByBic(adequate);
        String aside = favourite.equals(ranking.get(0))
                ? ""
                : rebuttal(favourite, adequate)
                        .map(why -> " " + favourite.name() + " is set aside: " + why + ".")
                        .orElse("");
        return of(
                choice,
                "Its residuals are white, the data determines what it reports, and it is the simplest such network within "
                        + (int) STRONG_EVIDENCE + " of their lowest BIC." + aside,
                ranking);
    }

    /**
     * Two adequate networks whose intervals of the heat loss do not meet cannot both be right. Errors one step ahead, which decide
     * the BIC, say little about the steady state, and one wrong reading can sway them. So the free run decides.
     */
    private static Optional<String> rebuttal(Candidate one, List<Candidate> others) {
        Estimate own = heatLoss(one);
        return others.stream()
                .filter(other -> other.isAdequate() && NEARLY_AS_GOOD * other.holdoutRmse() < one.holdoutRmse())
                .filter(other -> Math.abs(heatLoss(other).value() - own.value())
                        > 1.96 * (FittedNetwork.error(own) + FittedNetwork.error(heatLoss(other))))
                .findFirst()
                .map(other -> "its heat loss of " + Numbers.rounded(own.value(), 3) + " W/K is at odds with that of "
                        + other.name() + ", which simulates the held-out data better");
    }

    private static Estimate heatLoss(Candidate candidate) {
        return candidate.fit().estimate("heat_loss");
    }

    private static Candidate simplestByBic(List<Candidate> ranked) {
        return simplest(ranked, one -> !(one.fit().bic() > ranked.get(0).fit().bic() + STRONG_EVIDENCE));
    }

    /** Of two that are equally simple, the one ranked first wins. */
    private static Candidate simplest(List<Candidate> ranked, Predicate<Candidate> test) {
        return ranked.stream()
                .filter(test)
                .min(Comparator.comparingInt(
                        one -> one.fit().problem().unknowns().size()))
                .orElseThrow();
    }

    private static Recommendation of(Candidate choice, String reason, List<Candidate> ranking) {
        Candidate first = ranking.get(0);
        List<String> sentences = new ArrayList<>(List.of("Recommended: " + choice.name() + ".", reason));
        sentences.addAll(choice.openElements());
        if (!first.equals(choice)) {
            sentences.add(first.name() + " has the lowest BIC, but " + objection(first, choice, ranking) + ".");
        }
        return new Recommendation(Optional.of(choice), String.join(" ", sentences));
    }

    private static String objection(Candidate first, Candidate choice, List<Candidate> ranking) {
        if (!first.fit().converged()) {
            return "did not converge";
        }
        if (!first.undeterminedReports().isEmpty()) {
            return "leaves " + String.join(", ", first.undeterminedReports()) + " undetermined";
        }
        if (choice.hasWhiteResiduals() && !first.hasWhiteResiduals()) {
            return "has correlated residuals";
        }
        return rebuttal(first, ranking).orElse("gains too little for its size");
    }
}
