package org.costate.estimation.internal.experiment;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.costate.core.Scheme;
import org.costate.core.StepCounts;
import org.costate.estimation.internal.objective.DerivativeWork;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.estimation.internal.objective.Tasks;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.StepTally;
import org.jspecify.annotations.Nullable;

/**
 * The residuals of all experiments, for one thread. Each experiment takes tangents only for the unknowns it uses.
 *
 * <p>An experiment's workspace holds its steps for the sweeps. Of thousands of experiments only as many keep theirs as
 * the memory allows; the others are run again for each sweep.
 */
final class ModelResiduals implements Residuals {
    private static final long SMALLEST_SHARE_OF_MEMORY = 1 << 16;

    /** About what the workspace of a short experiment with a small model takes, as a histogram of the heap shows. */
    private static final long BYTES_OF_A_WORKSPACE = 20_000;

    /** A search on several threads, and the diagnosis of its result, each have their own residuals. */
    private static final long MOST_KEPT = Runtime.getRuntime().maxMemory() / 16 / BYTES_OF_A_WORKSPACE;

    /** The budget is for one run. Those of many experiments may take this much together, which spares them a second pass. */
    private static final long SPARE_MEMORY = Runtime.getRuntime().maxMemory() / 32;

    /** About the operations of a sweep for each step, and for each node of the rates' tape in it. */
    private static final double SWEEP_OF_A_STEP = 200;

    private static final double SWEEP_OF_A_NODE = 20;
    /** Tangents share the rates' Jacobian and its factors, so each further one adds only about this share of a sweep. */
    private static final double SHARE_OF_A_DIRECTION = 0.1;

    private final ModelResidualSource source;
    private final ExperimentRun.Factory runs;
    private final PointValues rows;
    private final int[] free;
    private final @Nullable ExperimentWorkspace[] kept;
    private final @Nullable Scheme[] schemes;
    private final StepTally[] works;

    /** For each experiment, its coordinates that are free parameters, and the gradient for those. */
    private final int[][] moving;

    private final double[][] gradients;
    private double[] parameters = {};
    private EvaluationOptions options = EvaluationOptions.DEFAULTS;
    /** For each kind of pass over the experiments, whether the last one took long enough to gain by threads. */
    private final boolean[] slow = new boolean[Pass.values().length];

    private enum Pass {
        RUN,
        SWEEP,
        INNER
    }

    /** One experiment's run, with the buffers for its coordinates. */
    private final class ExperimentWorkspace {
        private final int experiment;
        private final ExperimentRun run;
        private final SlotMap slots;
        private final double[] coordinates;
        private final double[] gradient;
        private final Directions each;
        private final Directions single;
        private final int[] inner;

        ExperimentWorkspace(int experiment) {
            this.experiment = experiment;
            ExperimentPlan plan = source.plans().get(experiment);
            long budget = plan.method().stepping().memoryBudget();
            long share = Math.max(
                    budget / schemes.length,
                    Math.min(budget, Math.max(SMALLEST_SHARE_OF_MEMORY, SPARE_MEMORY / schemes.length)));
            run = runs.create(experiment, moving[experiment], rows, share);
            slots = source.layout().slots(experiment);
            coordinates = slots.starts();
            gradient = new double[coordinates.length];
            each = Directions.each(coordinates.length, moving[experiment]);
            single = Directions.single(coordinates.length);
            inner = Arrays.stream(moving[experiment])
                    .filter(coordinate -> source.innerParameters().containsKey(slots.parameterOf(coordinate)))
                    .toArray();
        }

        void evaluate() {
            works[experiment].clear();
            run.evaluate(slots.update(parameters, coordinates), options.settings(works[experiment]));
            schemes[experiment] = run.scheme();
        }

        void observeAgain() {
            if (inner.length > 0) {
                run.observeAgain(slots.update(parameters, coordinates), options.settings(works[experiment]));
            }
        }

        void jacobian(double[][] columns, double[][] scaleColumns) {
            run.tangent(each, own(columns, moving[experiment]), own(scaleColumns, moving[experiment]));
        }

        void innerJacobian(double[][] columns, double[][] scaleColumns) {
            if (inner.length > 0) {
                run.innerTangent(
                        Directions.each(coordinates.length, inner), own(columns, inner), own(scaleColumns, inner));
            }
        }

        private double[][] own(double[][] columns, int[] moved) {
            double[][] own = new double[moved.length][];
            for (int direction = 0; direction < own.length; direction++) {
                own[direction] = columns[slots.parameterOf(moved[direction])];
            }
            return own;
        }

        void multiply(double[] direction, double[] result, double[] scaleResult) {
            for (int coordinate : moving[experiment]) {
                single.move(coordinate, direction[slots.parameterOf(coordinate)]);
            }
            run.tangent(single, new double[][] {result}, new double[][] {scaleResult});
        }

        void multiplyTransposed(double[] weights, double[] scaleWeights) {
            run.adjoint(weights, scaleWeights, gradient);
            for (int i = 0; i < moving[experiment].length; i++) {
                int coordinate = moving[experiment][i];
                gradients[experiment][i] = Double.isFinite(gradient[coordinate])
                        ? gradient[coordinate]
                        : byTangent(coordinate, weights, scaleWeights);
            }
        }

        /**
         * An adjoint that met an infinite slope cannot tell whether anything moves there. The tangent can: it gives the
         * derivative if there is one, and otherwise names the formula.
         */
        private double byTangent(int coordinate, double[] weights, double[] scaleWeights) {
            double[][] column = {new double[rows.count()]};
            double[][] scaleColumn = {new double[scaleWeights.length]};
            run.tangent(Directions.each(coordinates.length, coordinate), column, scaleColumn);
            return Vectors.dot(column[0], weights) + Vectors.dot(scaleColumn[0], scaleWeights);
        }
    }

    ModelResiduals(ModelResidualSource source, int[] free, ExperimentRun.Factory runs) {
        this.source = source;
        this.runs = runs;
        this.free = free;
        int experiments = source.plans().size();
        rows = PointValues.of(source.points());
        kept = new ExperimentWorkspace[(int) Math.min(experiments, Math.max(1, MOST_KEPT))];
        schemes = new Scheme[experiments];
        works = new StepTally[experiments];
        Arrays.setAll(works, experiment -> new StepTally());
        moving = new int[experiments][];
        Arrays.setAll(moving, experiment -> {
            int[] all = source.layout().slots(experiment).movingWith(free);
            return experiments == 1 ? all : source.usedAmong(all, experiment);
        });
        gradients = new double[experiments][];
        Arrays.setAll(gradients, experiment -> new double[moving[experiment].length]);
    }

    /** Runs an experiment at the present parameters. */
    private ExperimentWorkspace evaluated(int experiment) {
        ExperimentWorkspace workspace = experiment < kept.length ? kept[experiment] : null;
        if (workspace == null) {
            workspace = new ExperimentWorkspace(experiment);
        }
        if (experiment < kept.length) {
            kept[experiment] = workspace;
        }
        workspace.evaluate();
        return workspace;
    }

    private void sweep(Pass pass, Consumer<ExperimentWorkspace> work) {
        forEachExperiment(
                pass,
                experiment -> work.accept(
                        experiment < kept.length ? Objects.requireNonNull(kept[experiment]) : evaluated(experiment)));
    }

    /** Experiments write rows of their own, so they can run at once. */
    private void forEachExperiment(Pass pass, IntConsumer work) {
        if (schemes.length == 1) {
            work.accept(0);
            return;
        }
        long began = System.nanoTime();
        (slow[pass.ordinal()] ? options.tasks() : Tasks.IN_TURN).forEach(schemes.length, experiment -> {
            options.watcher().run();
            work.accept(experiment);
        });
        slow[pass.ordinal()] = System.nanoTime() - began > Tasks.NANOSECONDS_WORTH_SPREADING;
    }

    @Override
    public void evaluate(double[] point, EvaluationOptions asked) {
        parameters = point;
        options = asked.withLooseTolerance(looseTolerance(asked));
        forEachExperiment(Pass.RUN, this::evaluated);
    }

    @Override
    public void observeAgain(double[] point) {
        parameters = point;
        sweep(Pass.INNER, ExperimentWorkspace::observeAgain);
    }

    @Override
    public double[] values() {
        return rows.residuals();
    }

    @Override
    public double[] predictions() {
        return rows.predictions();
    }

    @Override
    public double[] deviations() {
        return rows.deviations();
    }

    @Override
    public double[] shapes() {
        return rows.shapes();
    }

    @Override
    public void jacobian(double[][] columns, double[][] scaleColumns) {
        clear(columns, scaleColumns);
        sweep(Pass.SWEEP, workspace -> workspace.jacobian(columns, scaleColumns));
    }

    @Override
    public void innerJacobian(double[][] columns, double[][] scaleColumns) {
        clear(columns, scaleColumns);
        sweep(Pass.INNER, workspace -> workspace.innerJacobian(columns, scaleColumns));
    }

    private void clear(double[][] columns, double[][] scaleColumns) {
        for (int k : free) {
            if (columns[k] != null) {
                Arrays.fill(columns[k], 0, schemes.length > 1 ? rows.count() : 0, 0);
                Arrays.fill(scaleColumns[k], 0);
            }
        }
    }

    @Override
    public void multiply(double[] direction, double[] result, double[] scaleResult) {
        Arrays.fill(scaleResult, 0);
        sweep(Pass.SWEEP, workspace -> workspace.multiply(direction, result, scaleResult));
    }

    @Override
    public void multiplyTransposed(double[] weights, double[] scaleWeights, double[] result) {
        sweep(Pass.SWEEP, workspace -> workspace.multiplyTransposed(weights, scaleWeights));
        // Summing in one order keeps the result the same on any number of threads.
        Arrays.fill(result, 0);
        for (int experiment = 0; experiment < moving.length; experiment++) {
            SlotMap slots = source.layout().slots(experiment);
            for (int i = 0; i < moving[experiment].length; i++) {
                slots.addDerivative(moving[experiment][i], gradients[experiment][i], result);
            }
        }
    }

    @Override
    public DerivativeWork derivativeWork() {
        double sweep = 0;
        double jacobian = 0;
        for (int experiment = 0; experiment < works.length; experiment++) {
            ExperimentPlan plan = source.plans().get(experiment);
            double steps =
                    Math.max(works[experiment].counts().steps(), plan.grid().size());
            double own = steps
                    * (SWEEP_OF_A_STEP
                            + SWEEP_OF_A_NODE
                                    * plan.definition().equations().rates().size());
            sweep += own;
            jacobian += own * (1 + SHARE_OF_A_DIRECTION * moving[experiment].length);
        }
        return new DerivativeWork(sweep, jacobian);
    }

    @Override
    public double accuracy(EvaluationOptions under) {
        return Math.max(looseTolerance(under), source.plans().get(0).method().accuracy());
    }

    /** Only an adaptive scheme can trade accuracy for time. */
    private double looseTolerance(EvaluationOptions asked) {
        ExperimentPlan first = source.plans().get(0);
        return first.method().isAdaptive() && !first.definition().states().isEmpty() ? asked.looseTolerance() : 0;
    }

    @Override
    public List<StepCounts> work() {
        return Arrays.stream(works).map(StepTally::counts).toList();
    }

    @Override
    public Optional<Scheme> scheme() {
        if (source.plans().get(0).definition().states().isEmpty()) {
            return Optional.empty();
        }
        return Arrays.stream(schemes).filter(Objects::nonNull).max(Comparator.naturalOrder());
    }
}
