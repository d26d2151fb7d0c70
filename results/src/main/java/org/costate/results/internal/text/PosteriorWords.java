package org.costate.results.internal.text;

import java.util.Map;
import org.costate.solvers.Marginal;
import org.costate.solvers.Posterior;
import org.costate.solvers.internal.posterior.Draws;
import org.costate.solvers.internal.posterior.PosteriorResult;
import org.costate.solvers.internal.search.Words;
import org.costate.thermal.internal.BuildingSource;

/** What the text and the page of a posterior both say. */
public final class PosteriorWords {
    /** Of the cells of a {@link #row}: to the left or to the right. */
    public static final String ALIGNMENTS = "lrrrlrrrl";

    /** From this ratio of its ends on, an interval is read by its decades. */
    private static final double WIDE = 30;

    private final Posterior posterior;
    private final Draws draws;
    private final Map<String, String> units;

    public PosteriorWords(Posterior posterior) {
        this.posterior = posterior;
        draws = PosteriorResult.behind(posterior).all();
        units = BuildingSource.unitsIn(draws.problem().source());
    }

    public String headline() {
        return posterior.converged() ? "The chains agree" : "Do not trust this result (" + posterior.status() + ")";
    }

    public boolean hasDraws() {
        return draws.total() > 0;
    }

    public String totals() {
        return Words.count(draws.chains().size(), "chain") + " of " + Words.count(draws.length(), "draw") + ", with "
                + Words.count(posterior.divergences(), "divergence") + ".";
    }

    public String unit(Marginal marginal) {
        return units.getOrDefault(marginal.name().replaceFirst("(?s)@.*", ""), "");
    }

    /** Returns the name, mean, sd, median, interval, the two sample sizes, R-hat and unit. */
    public String[] row(Marginal marginal) {
        return new String[] {
            marginal.name(),
            number(marginal.mean(), marginal),
            number(marginal.sd(), marginal),
            number(marginal.median(), marginal),
            interval(marginal),
            Digits.decimals(Math.floor(marginal.ess()), 0),
            Digits.decimals(Math.floor(marginal.essTail()), 0),
            Digits.decimals(marginal.rHat(), 3),
            unit(marginal)
        };
    }

    public static String interval(Marginal marginal) {
        return Double.isNaN(marginal.median())
                ? Digits.NONE
                : "[" + number(marginal.lower95(), marginal) + ", " + number(marginal.upper95(), marginal) + "]";
    }

    public static boolean spansDecades(Marginal marginal) {
        return marginal.lower95() > 0 && marginal.upper95() > WIDE * marginal.lower95();
    }

    /** Rounds at the second digit of the sd, or of a quarter of the interval where a far tail makes the sd larger. */
    public static String number(double value, Marginal marginal) {
        double spread = Math.min(marginal.sd(), (marginal.upper95() - marginal.lower95()) / 4);
        return spansDecades(marginal)
                ? Digits.significant(value, 2)
                : Digits.matching(value, marginal.median(), spread);
    }
}
