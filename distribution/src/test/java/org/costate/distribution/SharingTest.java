package org.costate.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.core.Simulation;
import org.costate.data.DataFiles;
import org.costate.interval.StateEstimator;
import org.costate.solvers.Solver;
import org.costate.symbolic.Formulas;
import org.costate.thermal.Network;
import org.costate.thermal.ThermalProblem;
import org.junit.jupiter.api.Test;

/** The Javadoc says that these types may be shared between threads, though they compile and cache things on first use. */
class SharingTest {
    private static final int THREADS = 4;

    @Test
    void aModel() throws Exception {
        assertShared(
                SharingTest::model,
                (model, thread) -> Arrays.toString(Simulation.of(model.withValue("k", 1.0 + thread), decay())
                        .series("y")));
    }

    @Test
    void aModelInGuaranteedMethods() throws Exception {
        assertShared(
                () -> Formulas.compile("y' = -y^2\ny(0) in [1, 1.1]"),
                (model, thread) -> new StateEstimator()
                        .enclose(model, Dataset.empty(), 1.0 + thread)
                        .series("y"));
    }

    @Test
    void aDataset() throws Exception {
        assertShared(
                SharingTest::decay, (data, thread) -> Problem.of(model(), data).cost(new double[] {1.0 + thread}));
    }

    @Test
    void aProblemAndASolver() throws Exception {
        Solver solver = Solver.automatic();
        assertShared(
                () -> Problem.of(model(), decay()),
                (problem, thread) -> List.of(
                        problem.cost(new double[] {1.0 + thread}),
                        solver.solve(problem.withStart("k", 1.0 + thread)).parameters()));
    }

    @Test
    void aLinearization() throws Exception {
        assertShared(
                () -> Problem.of(model(), decay()).linearize(new double[] {1}),
                (linearization, thread) -> Arrays.toString(linearization.multiply(new double[] {1.0 + thread}))
                        + Arrays.toString(linearization.gradient()));
    }

    @Test
    void aNetwork() throws Exception {
        String text = Network.catalogue("r1c1").text();
        Dataset house = DataFiles.read(Path.of("../examples/house/house.csv"));
        assertShared(
                () -> Network.parse("r1c1", text),
                (network, thread) -> ThermalProblem.of(network, house.to(86_400.0 * (2 + thread)))
                        .fit()
                        .values());
    }

    /** Requires that threads which use one new object at once each get what they get from an object of their own. */
    private static <T> void assertShared(Supplier<T> maker, BiFunction<T, Integer, Object> use) throws Exception {
        T shared = maker.get();
        CyclicBarrier start = new CyclicBarrier(THREADS);
        List<Callable<Object>> uses = IntStream.range(0, THREADS)
                .<Callable<Object>>mapToObj(thread -> () -> {
                    start.await();
                    return use.apply(shared, thread);
                })
                .toList();
        ExecutorService threads = Executors.newFixedThreadPool(THREADS);
        List<Future<Object>> results = threads.invokeAll(uses);
        threads.shutdown();
        for (int thread = 0; thread < THREADS; thread++) {
            assertThat(results.get(thread).get()).isEqualTo(use.apply(maker.get(), thread));
        }
    }

    private static Model model() {
        return Formulas.compile(Path.of("../examples/decay/decay.model"));
    }

    private static Dataset decay() {
        return DataFiles.read(Path.of("../examples/decay/decay.csv"));
    }
}
