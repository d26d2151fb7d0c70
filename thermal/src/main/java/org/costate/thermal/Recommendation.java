package org.costate.thermal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.thermal.Comparison.Candidate;

/** The choice among ranked networks, and its reason. */
record Recommendation(Optional<Candidate> candidate, String reason) {
    /** A smaller gain in BIC is no strong evidence for a larger network. */
    private static final double STRONG_EVIDENCE = 6;

    /** A held-out error within this factor of the best one counts as equal to it. */
    private static final double NEARLY_AS_GOOD = 1.1;

    static Recommendation among(List<Candidate> ranking) {
        List<Candidate> determined = ranking.stream()
                .filter(one -> one.fit().converged() && one.undetermined().isEmpty())
                .toList();
        if (determined.isEmpty()) {
            return new Recommendation(
                    Optional.empty(),
                    "No network is recommended: none converged with all its capacities and resistances determined."
                            + " Log for longer, while the heating is switched on and off.");
        }
        List<Candidate> adequate =
                determined.stream().filter(Candidate::isAdequate).toList();
        if (!adequate.isEmpty()) {
            Candidate choice = simplestByBic(adequate);
            return of(
                    choice,
                    "Its residuals are white, the data determines all its capacities and resistances, and it is the"
                            + " simplest such network within " + (int) STRONG_EVIDENCE + " of their lowest BIC.",
                    ranking);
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
        String objection = !first.fit().converged()
                ? "did not converge"
                : !first.undetermined().isEmpty()
                        ? "leaves " + String.join(", ", first.undetermined()) + " undetermined"
                        : choice.hasWhiteResiduals() && !first.hasWhiteResiduals()
                                ? "has correlated residuals"
                                : "gains too little for its size";
        String rival = first.name().equals(choice.name())
                ? ""
                : " " + first.name() + " has the lowest BIC, but " + objection + ".";
        return new Recommendation(Optional.of(choice), "Recommended: " + choice.name() + ". " + reason + rival);
    }
}
