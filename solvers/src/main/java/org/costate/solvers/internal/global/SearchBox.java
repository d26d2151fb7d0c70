package org.costate.solvers.internal.global;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.costate.core.Parameter;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Names;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.SolverRun;
import org.costate.solvers.internal.search.Words;

/** Where a global search draws its points. An infinite range is replaced by one around the start, with a warning. */
public final class SearchBox {

    /** Two decades: how far a range with one bound is guessed to reach each way. */
    private static final double SPAN = Math.log(100);

    private final Coordinates space;

    SearchBox(Coordinates space) {
        this.space = space;
    }

    /** Creates the box of a search that the user asked for, who is told of any range that had to be guessed. */
    public SearchBox(Formulation problem, SolverRun run) {
        this(new Coordinates(problem.unknowns()));
        List<String> guessed = IntStream.range(0, space.size())
                .filter(j -> !isFinite(j))
                .mapToObj(j -> space.unknown(j).name() + " in [" + Words.brief(space.value(j, at(j, 0))) + ", "
                        + Words.brief(space.value(j, at(j, 1))) + "]")
                .toList();
        if (!guessed.isEmpty()) {
            run.warn(
                    "search-range",
                    "for want of finite bounds, the search drew its points from " + Names.list(guessed)
                            + "; give bounds if the optimum may lie elsewhere");
        }
    }

    public Coordinates space() {
        return space;
    }

    private boolean isFinite(int j) {
        Parameter unknown = space.unknown(j);
        return Double.isFinite(unknown.upper() - unknown.lower()) && !(space.isLogarithmic(j) && unknown.lower() == 0);
    }

    /** Returns the position at a share of an unknown's range. */
    double at(int j, double share) {
        double lower = space.lower(j);
        double upper = space.upper(j);
        if (isFinite(j)) {
            return space.clamp(j, lower + share * (upper - lower));
        }
        if (space.isLogarithmic(j)) {
            double from = space.unknown(j).lower() > 0 ? lower : -2 * SPAN;
            return space.clamp(j, from + share * ((Double.isFinite(upper) ? upper : 2 * SPAN) - from));
        }
        double start = space.unknown(j).start();
        if (Double.isFinite(lower)) {
            return lower + (start > lower ? start - lower : 1) * Math.exp(SPAN * (2 * share - 1));
        }
        if (Double.isFinite(upper)) {
            return upper - (start < upper ? upper - start : 1) * Math.exp(SPAN * (1 - 2 * share));
        }
        return start + 10 * (start == 0 ? 1 : Math.abs(start)) * (2 * share - 1);
    }

    double width(int j) {
        return at(j, 1) - at(j, 0);
    }

    /** Returns the start, and then a Latin hypercube: each unknown has one point in each equal slice of its range. */
    public double[][] fill(int count, SplittableRandom random) {
        double[][] positions = new double[count][space.size()];
        positions[0] = space.start();
        int slices = count - 1;
        for (int j = 0; j < space.size(); j++) {
            for (int slice = 0; slice < slices; slice++) {
                int other = 1 + random.nextInt(slice + 1);
                positions[1 + slice][j] = positions[other][j];
                positions[other][j] = at(j, (slice + random.nextDouble()) / slices);
            }
        }
        return positions;
    }

    /** Returns the largest difference between two positions, as a share of the range. */
    public double distance(double[] one, double[] other) {
        return IntStream.range(0, one.length)
                .filter(j -> width(j) > 0)
                .mapToDouble(j -> Math.abs(one[j] - other[j]) / width(j))
                .max()
                .orElse(0);
    }
}
