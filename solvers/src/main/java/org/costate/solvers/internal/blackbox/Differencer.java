package org.costate.solvers.internal.blackbox;

import java.util.Arrays;
import java.util.List;
import org.costate.core.ModelFailureException;
import org.costate.solvers.internal.blackbox.OutputSlopes.Grade;
import org.jspecify.annotations.Nullable;

/** Takes the finite differences at one point, and takes again those whose steps prove to be far off. */
final class Differencer {
    /** A slope that changes by this many relative steps is rougher than a smooth function's usually is. */
    private static final double ROUGH = 30;

    /** A parameter that hardly acts has a poor column, which must not put all others in doubt. */
    private static final double LARGEST_BLUR = 0.02;

    /** Each round changes the steps at least threefold, and each try tenfold. */
    private static final int MOST_ROUNDS = 5;

    private static final int MOST_TRIES = 16;

    private final Site site;
    private final int count;
    private final boolean central;
    private final @Nullable OutputSlopes last;
    private OutputNoise noise;

    /** Takes the derivatives that were last found, here or elsewhere, if there are any. */
    Differencer(Site site, Grade grade, @Nullable OutputSlopes last) {
        this.site = site;
        this.last = last;
        count = site.free().length;
        central = grade == Grade.CENTRAL;
        noise = last == null ? OutputNoise.atFirst(site) : last.noise().at(site, last.columns());
    }

    private DifferenceSteps steps() {
        return new DifferenceSteps(site, noise, central);
    }

    OutputSlopes slopes() {
        double[] first = firstSteps();
        List<Difference> differences = List.of();
        for (int round = 0; round < MOST_ROUNDS; round++) {
            boolean again = round > 0;
            double assumed = steps().share();
            differences = site.all(count, k -> difference(k, again ? steps().usual(k) : first[k]));
            noise = noise.after(site, differences, Math.min(0.05, ROUGH * assumed));
            if (steps().share() <= 3 * assumed && (!central || steps().share() >= assumed / 10)) {
                break;
            }
        }
        return central
                ? refined(differences)
                : slopesOf(differences, last == null ? new double[count] : last.curvatures(), 0);
    }

    private double[] firstSteps() {
        if (last == null) {
            double[] usual = new double[count];
            Arrays.setAll(usual, steps()::usual);
            return usual;
        }
        double[] planned = steps().planned(last.columns(), last.curvatures());
        if (last.grade() == Grade.FORWARD && Arrays.equals(last.point(), site.point())) {
            // With the steps of the forward differences, half of the runs have been made.
            double[] made = last.steps();
            Arrays.setAll(planned, k -> isNear(planned[k], made[k]) ? made[k] : planned[k]);
        }
        return planned;
    }

    private static boolean isNear(double step, double other) {
        return step <= 3 * other && other <= 3 * step;
    }

    private Difference difference(int k, double firstStep) {
        if (firstStep == 0) {
            return Difference.none(site.weights().length);
        }
        double step = firstStep;
        Difference difference = Difference.take(site, k, step, central);
        boolean shortened = false;
        for (int tries = 1; tries < MOST_TRIES; tries++) {
            double better = Math.min(100 * step, steps().suitable(k, difference.effect() / step));
            boolean tooLong = step > 10 * (last == null ? 1 : DifferenceSteps.MOST_GROWTH) * better;
            if (!tooLong && (shortened || better < 10 * step)) {
                break;
            }
            shortened = tooLong;
            step = better;
            difference = Difference.take(site, k, step, central);
        }
        return difference;
    }

    /** Only central differences show the curvature, and with it whether their own steps were right. */
    private OutputSlopes refined(List<Difference> first) {
        double[] curvatures = first.stream()
                .mapToDouble(one -> one.effect() > 0 ? one.trueBend(noise.length()) / Math.abs(one.step()) : 0)
                .toArray();
        if (noise.isExact()) {
            return slopesOf(first, curvatures, 0);
        }
        double[] planned = steps().planned(columns(first), curvatures);
        List<Difference> best = site.all(count, k -> {
            try {
                return isNear(planned[k], Math.abs(first.get(k).step()))
                        ? first.get(k)
                        : Difference.take(site, k, planned[k], true);
            } catch (ModelFailureException rejected) {
                return first.get(k);
            }
        });
        return slopesOf(best, curvatures, blur(best));
    }

    /**
     * Returns the largest error among the columns that may, for all that they show, be combinations of the others. Noise
     * leads a column out of the true span, and so may the formula's h²f‴/6f′, for which the second derivative stands in.
     */
    private double blur(List<Difference> differences) {
        ColumnSpan span = site.span(columns(differences));
        double largest = 0;
        for (int k = 0; k < count; k++) {
            Difference one = differences.get(k);
            double truncation = Math.pow(one.trueBend(noise.length()), 2) / 3;
            double error = one.noiseShare(noise.length()) + truncation * span.shareOutside(site.weighted(one.turns()));
            if (isSeen(one) && span.ownShare(k) < 3 * error) {
                largest = Math.max(largest, Math.min(error, LARGEST_BLUR));
            }
        }
        return largest;
    }

    private OutputSlopes slopesOf(List<Difference> differences, double[] curvatures, double blur) {
        return new OutputSlopes(
                central ? Grade.CENTRAL : Grade.FORWARD,
                site.point(),
                site.prediction().values(),
                columns(differences),
                differences.stream().mapToDouble(one -> Math.abs(one.step())).toArray(),
                curvatures,
                noise,
                blur);
    }

    private double[][] columns(List<Difference> differences) {
        return differences.stream()
                .map(one -> isSeen(one) ? one.slopes() : new double[one.slopes().length])
                .toArray(double[][]::new);
    }

    /** A column of nothing but noise would pass for an effect that no other parameter has. */
    private boolean isSeen(Difference difference) {
        return noise.isExact() || difference.effect() > 3 * noise.length();
    }
}
