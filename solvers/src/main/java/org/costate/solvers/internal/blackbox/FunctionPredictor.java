package org.costate.solvers.internal.blackbox;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.costate.core.InputException;
import org.costate.core.ModelFailureException;
import org.costate.core.Parameter;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.Tasks;

/**
 * Calls a user's function. Its results are remembered through one search and the examination of its fit, and no longer:
 * the function may read data that its owner changes between two searches, as a bootstrap does.
 */
final class FunctionPredictor implements BlackBoxPredictor {
    private final List<Parameter> parameters;
    private final Function<double[], BlackBoxPrediction> function;
    private final int count;
    private final boolean concurrent;
    private final double accuracy;

    /** Each result gives its prediction, or throws its failure again. */
    private final Memo<Point, Supplier<BlackBoxPrediction>> results;

    private final SlopeArchive archive = new SlopeArchive();
    private volatile boolean slow;
    private int searches;

    FunctionPredictor(
            List<Parameter> parameters,
            Function<double[], BlackBoxPrediction> function,
            int count,
            boolean concurrent,
            double accuracy) {
        this.parameters = parameters;
        this.function = function;
        this.count = count;
        this.concurrent = concurrent;
        this.accuracy = accuracy;
        results = new Memo<>(result -> 2L * count + parameters.size());
    }

    <T> T during(Supplier<T> search) {
        countSearch(1);
        try {
            return search.get();
        } finally {
            countSearch(-1);
        }
    }

    private synchronized void countSearch(int change) {
        if (searches == 0) {
            results.clear();
            archive.clear();
        }
        searches += change;
    }

    /** The user's own calls of {@code Problem.cost} and {@code linearize} are no search, and so have no watcher. */
    @Override
    public boolean remembers(EvaluationOptions options) {
        return !options.watcher().equals(EvaluationOptions.DEFAULTS.watcher());
    }

    @Override
    public BlackBoxPrediction at(double[] point, EvaluationOptions options) {
        return remembers(options)
                ? results.get(new Point(point), () -> attempt(point)).get()
                : predict(point);
    }

    private Supplier<BlackBoxPrediction> attempt(double[] point) {
        try {
            BlackBoxPrediction prediction = predict(point);
            return () -> prediction;
        } catch (ModelFailureException failure) {
            return () -> {
                throw failure;
            };
        }
    }

    /** Calls the function, and turns every way in which it can fail into a rejected point. */
    private BlackBoxPrediction predict(double[] point) {
        BlackBoxPrediction prediction;
        try {
            prediction = concurrent ? call(point) : callAlone(point);
        } catch (ModelFailureException failure) {
            throw failure;
        } catch (RuntimeException thrown) {
            throw new ModelFailureException("the black box threw " + thrown, thrown);
        }
        double[] values = prediction.values();
        if (values.length != count) {
            throw new InputException(
                    "the black box gave " + values.length + " residuals; it must give " + count + " at every point");
        }
        for (int i = 0; i < count; i++) {
            if (!Double.isFinite(values[i])) {
                throw new ModelFailureException("the black box gave " + values[i] + " for point " + (i + 1));
            }
        }
        return prediction;
    }

    /** The function gets a copy, because it may write into its argument. */
    private BlackBoxPrediction call(double[] point) {
        long began = System.nanoTime();
        BlackBoxPrediction prediction = function.apply(point.clone());
        slow = System.nanoTime() - began > Tasks.NANOSECONDS_WORTH_SPREADING;
        return prediction;
    }

    private BlackBoxPrediction callAlone(double[] point) {
        synchronized (function) {
            return call(point);
        }
    }

    @Override
    public List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public Tasks tasks(EvaluationOptions options) {
        return concurrent && slow ? options.tasks() : Tasks.IN_TURN;
    }

    @Override
    public double accuracy() {
        return accuracy;
    }

    @Override
    public SlopeArchive archive() {
        return archive;
    }
}
