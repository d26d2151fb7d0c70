package org.costate.results.internal.text;

import java.util.Map;
import org.costate.solvers.Marginal;
import org.costate.solvers.Posterior;
import org.costate.solvers.internal.posterior.Draws;
import org.costate.solvers.internal.posterior.PosteriorResult;
import org.costate.solvers.internal.search.Words;

/** What the text and the page of a posterior both say. */
public final class PosteriorWords {
    /** Of the table's columns: to the left or to the right. */
    public static final String ALIGNMENTS = "lrrrlrrrl";

    private PosteriorWords() {}

    public static String headline(Posterior posterior) {
        return posterior.converged() ? "The chains agree" : "Do not trust this result (" + posterior.status() + ")";
    }

    public static boolean hasDraws(Posterior posterior) {
        return PosteriorResult.behind(posterior).all().total() > 0;
    }

    public static String totals(Posterior posterior) {
        Draws draws = PosteriorResult.behind(posterior).all();
        return Words.count(draws.chains().size(), "chain") + " of " + Words.count(draws.length(), "draw") + ", with "
                + Words.count(posterior.divergences(), "divergence") + ".";
    }

    public static String[] header() {
        return new String[] {"parameter", "mean", "sd", "median", "95% interval", "bulk ESS", "tail ESS", "R-hat", ""};
    }

    public static String[] row(Marginal marginal, Map<String, String> units) {
        return new String[] {
            marginal.name(),
            number(marginal.mean(), marginal),
            number(marginal.sd(), marginal),
            number(marginal.median(), marginal),
            interval(marginal),
            Digits.decimals(marginal.ess(), 0),
            Digits.decimals(marginal.essTail(), 0),
            Digits.decimals(marginal.rHat(), 3),
            units.getOrDefault(marginal.name(), "")
        };
    }

    public static String interval(Marginal marginal) {
        return Double.isNaN(marginal.median())
                ? Digits.NONE
                : "[" + number(marginal.lower95(), marginal) + ", " + number(marginal.upper95(), marginal) + "]";
    }

    /** A marginal that spans decades has no one place to round at, so each of its numbers gets two digits. */
    public static String number(double value, Marginal marginal) {
        boolean spansDecades = marginal.lower95() > 0 && marginal.upper95() > 30 * marginal.lower95();
        return spansDecades ? Digits.significant(value, 2) : Digits.matching(value, marginal.median(), marginal.sd());
    }
}
