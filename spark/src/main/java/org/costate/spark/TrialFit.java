package org.costate.spark;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.ModelFailureException;
import org.costate.core.Problem;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Constant;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.solvers.Control;
import org.costate.solvers.Solver;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * One iteration of a fit on the driver. Schemes and filters make tapes of their own, and differentiate them; this adds
 * their shapes to the {@link Rules} that are sent.
 */
final class TrialFit {
    private static final int ROWS = 64;

    /** So short that hardly any model has the time to fail. */
    private static final double GAP = 0x1p-12;

    private TrialFit() {}

    /** Rehearses on made-up data, for a DataFrame is not read until its result is used. */
    static void withoutData(Model model, FitRecipe recipe) {
        Tape instant = CompiledModel.of(model).definition().initialInstant();
        double start = instant == null || instant.reads(Port.PARAMETER) ? 0 : instant.evaluate()[0];
        Map<String, double[]> columns = new HashMap<>();
        for (List<String> names : List.of(model.inputs(), model.observed())) {
            names.forEach(name -> columns.put(name, ramp(1)));
        }
        ModelDefinition definition = CompiledModel.of(model).definition();
        definition.doses().forEach(dose -> columns.put(dose.column(), everyOther()));
        definition.constants().stream()
                .filter(Constant::perExperiment)
                .forEach(constant -> columns.put(
                        constant.name(),
                        DoubleStream.generate(() -> 1).limit(ROWS).toArray()));
        columns.put("t", ramp(start));
        Dataset data = Dataset.of(columns);
        // The user's own problem may ask for columns or a window that this data lacks.
        if (!on(() -> recipe.problem().of(model, data))) {
            on(() -> Problem.of(model, data));
        }
    }

    /** A row with a dose is no measurement, so only some have one. */
    private static double[] everyOther() {
        return IntStream.range(0, ROWS).mapToDouble(row -> row % 2).toArray();
    }

    private static double[] ramp(double start) {
        return IntStream.range(0, ROWS).mapToDouble(row -> start + row * GAP).toArray();
    }

    /** Tells whether it went through. If not, executors may have to start Symja, which changes no result. */
    static boolean on(Supplier<Problem> maker) {
        try {
            Problem problem = maker.get();
            problem.linearize(problem.start()).gradient();
            Solver.automatic().solve(problem, Control.defaults().withIterationLimit(1));
            return true;
        } catch (InputException | ModelFailureException unsuited) {
            return false;
        }
    }
}
