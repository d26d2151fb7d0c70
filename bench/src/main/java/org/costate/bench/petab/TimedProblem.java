package org.costate.bench.petab;

import java.nio.file.Path;
import java.util.Random;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.exchange.internal.petab.PetabProblem;
import org.costate.exchange.internal.petab.PetabProblem.Nominal;

/** A PEtab problem at default settings, and the point at which both sides evaluate it. */
record TimedProblem(Formulation formulation, double[] point) {
    /** Nominal values are mostly an optimum, where a gradient is only the integrator's error and cannot be compared. */
    private static final double LARGEST_MOVE = 0.02;

    static TimedProblem read(Path yaml) {
        PetabProblem petab = PetabProblem.read(yaml, Nominal.KEPT);
        Formulation formulation = Formulation.behind(Problem.of(petab.model(), petab.dataset()));
        Random random = new Random(1);
        return new TimedProblem(
                formulation,
                formulation.unknowns().stream()
                        .mapToDouble(unknown -> moved(unknown, LARGEST_MOVE * random.nextDouble(-1, 1)))
                        .toArray());
    }

    private static double moved(Parameter unknown, double share) {
        double value = unknown.start() * (1 + share);
        return Math.max(unknown.lower(), Math.min(unknown.upper(), value));
    }

    /** Returns each unknown's derivative in its scaled form, which is its decimal logarithm or itself. */
    double[] scales() {
        double[] scales = new double[point.length];
        for (int j = 0; j < scales.length; j++) {
            scales[j] = formulation.unknowns().get(j).isLogarithmic() ? Math.log(10) * point[j] : 1;
        }
        return scales;
    }
}
