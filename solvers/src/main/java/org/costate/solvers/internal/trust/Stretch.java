package org.costate.solvers.internal.trust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.ResidualSource;

/** The rows of one series: those from {@code first} to {@code fittedEnd} are fitted, the rest to {@code end} not. */
record Stretch(ResidualSource.FittedSeries series, int first, int fittedEnd, int end) {
    static List<Stretch> of(Formulation problem) {
        List<Stretch> stretches = new ArrayList<>();
        int first = 0;
        for (ResidualSource.FittedSeries series : problem.source().series()) {
            int end = first + series.data().size();
            stretches.add(new Stretch(series, first, first + problem.fittedPoints(stretches.size()), end));
            first = end;
        }
        return stretches;
    }

    int fitted() {
        return fittedEnd - first;
    }

    double[] fittedPart(double[] rows) {
        return Arrays.copyOfRange(rows, first, fittedEnd);
    }
}
