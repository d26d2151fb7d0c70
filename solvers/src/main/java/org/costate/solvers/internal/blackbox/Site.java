package org.costate.solvers.internal.blackbox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import org.costate.core.ModelFailureException;
import org.costate.core.Parameter;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.Vectors;

/**
 * A point at which differences are taken.
 *
 * @param free the positions of the parameters that are varied
 * @param weights the change of each residual with its output
 */
record Site(
        BlackBoxPredictor predictor,
        EvaluationOptions options,
        int[] free,
        double[] point,
        BlackBoxPrediction prediction,
        double[] weights) {
    /** Returns the length of outputs, or of a change of them, in the unit of the residuals. */
    double length(double[] outputs) {
        return Vectors.norm(weighted(outputs));
    }

    double[] weighted(double[] outputs) {
        double[] weighted = new double[weights.length];
        for (int i = 0; i < outputs.length; i++) {
            weighted[i] = weights[i] * outputs[i];
        }
        return weighted;
    }

    ColumnSpan span(double[][] columns) {
        return new ColumnSpan(Arrays.stream(columns).map(this::weighted).toArray(double[][]::new));
    }

    /** Returns the k-th free parameter. */
    Parameter parameter(int k) {
        return predictor.parameters().get(free[k]);
    }

    double value(int k) {
        return point[free[k]];
    }

    BlackBoxPrediction predict(double[] elsewhere) {
        options.watcher().run();
        return predictor.at(elsewhere, options);
    }

    /** Does some work at once. A rejected point ends none of the rest, so the same runs are made on any threads. */
    <T> List<T> all(int count, IntFunction<T> work) {
        AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
        AtomicReferenceArray<ModelFailureException> failures = new AtomicReferenceArray<>(count);
        predictor.tasks(options).forEach(count, i -> {
            try {
                results.set(i, work.apply(i));
            } catch (ModelFailureException failure) {
                failures.set(i, failure);
            }
        });
        List<T> list = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            if (failures.get(i) != null) {
                throw failures.get(i);
            }
            list.add(results.get(i));
        }
        return list;
    }
}
