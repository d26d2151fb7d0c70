package org.costate.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.interval.Certificate;
import org.costate.interval.Certifier;
import org.costate.interval.Inversion;
import org.costate.interval.Outcome;
import org.costate.interval.Precision;
import org.costate.interval.Sivia;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.solvers.Multistart;
import org.costate.solvers.Solver;
import org.costate.spark.SparkFitter.RemoteProblem;
import org.costate.symbolic.Formulas;

/** Work that must give on Spark exactly what it gives here. The local tests and the cluster's check share it. */
final class Scenarios {
    static final String GROWTH = """
            parameter k = 1 in [0, 10]
            parameter top = 8 in [1, 100]
            y' = k*y*(1 - y/top)
            y(0) = 1
            observe y
            report doubling = log(2)/k
            """;

    private static final double[] TIMES =
            IntStream.range(0, 30).mapToDouble(row -> row / 2.0).toArray();

    private Scenarios() {}

    static double rate(int group) {
        return 0.5 + group / 100.0;
    }

    static double[] growth(int group) {
        return noisy(t -> 10 / (1 + 9 * Math.exp(-rate(group) * t)), group);
    }

    /** Returns a curve with errors of at most 0.01. */
    static double[] noisy(DoubleUnaryOperator curve, long seed) {
        Random random = new Random(seed);
        return IntStream.range(0, TIMES.length)
                .mapToDouble(row -> curve.applyAsDouble(TIMES[row]) + 0.02 * (random.nextDouble() - 0.5))
                .toArray();
    }

    static Dataset table(double[] values) {
        return Dataset.of(Map.of("t", TIMES, "y", values));
    }

    static void fitsEachGroup(SparkSession spark, int groups, RemoteProblem problem) {
        List<Row> rows = new ArrayList<>();
        for (int row = 0; row < TIMES.length; row++) {
            for (int group = 0; group < groups; group++) {
                rows.add(RowFactory.create(TIMES[row], group, growth(group)[row]));
            }
        }
        Model model = Formulas.compile(GROWTH);
        List<Row> results = SparkFitter.of(model)
                .withProblem(problem)
                .fitEach(spark.createDataFrame(rows, StructType.fromDDL("t DOUBLE, site INT, y DOUBLE")), "site")
                .selectExpr(
                        "site",
                        "status",
                        "cost",
                        "parameters.k.value",
                        "parameters.k.standardError",
                        "reports.doubling.upper95")
                .collectAsList();

        assertThat(results).map(row -> row.getInt(0)).doesNotHaveDuplicates().hasSize(groups);
        for (Row row : results) {
            int group = row.getInt(0);
            Fit local = Solver.automatic().solve(Problem.of(model, table(growth(group))));
            Estimate rate = local.estimate("k");
            assertThat(rate.value()).isCloseTo(rate(group), within(0.005));
            assertThat(row)
                    .isEqualTo(RowFactory.create(
                            group,
                            "converged",
                            local.cost(),
                            rate.value(),
                            rate.standardError(),
                            local.estimate("doubling").upper95()));
        }
    }

    /** These take the exact scheme and the Kalman filter, which derive tapes of their own. */
    static void fitsLinearModels(SparkSession spark) {
        double[] values = noisy(t -> 3 * (1 - Math.exp(-0.4 * t)), 4);
        List<Row> rows = IntStream.range(0, TIMES.length)
                .mapToObj(row -> RowFactory.create(TIMES[row], "only", values[row]))
                .toList();
        var frame = spark.createDataFrame(rows, StructType.fromDDL("t DOUBLE, site STRING, y DOUBLE"));
        String common = "parameter r = 1 in [0.1, 10]\nparameter c = 1 in [0.1, 10]\ny(0) = 0\nc*y' = 1 - y/r";
        for (String ending : List.of("\nobserve y", ": noise 0.001\nobserve y: sd 0.006")) {
            Model model = Formulas.compile(common + ending);
            Row remote = SparkFitter.of(model)
                    .fitEach(frame, "site")
                    .selectExpr("parameters.r.value")
                    .collectAsList()
                    .get(0);
            Fit local = Solver.automatic().solve(Problem.of(model, table(values)));

            assertThat(remote.getDouble(0))
                    .isEqualTo(local.estimate("r").value())
                    .isCloseTo(3, within(0.02));
        }
    }

    static void startsFromManyPoints(SparkSession spark, RemoteProblem problem) {
        Model model = Formulas.compile(
                "parameter w = 0.2 in [0.1, 4]\nparameter a = 1 in [0.5, 3]\nobserve y = a*sin(w*t)\n");
        Dataset data = table(noisy(t -> 2 * Math.sin(2.5 * t), 1));
        Fit local = new Multistart(24).solve(problem.of(model, data));
        Fit remote = SparkFitter.of(model).withProblem(problem).multistart(spark, data, 24);

        assertThat(remote.estimate("w").value()).isCloseTo(2.5, within(1e-3));
        assertThat(remote.optima()).hasSizeGreaterThan(2);
        assertSame(remote, local);
    }

    static void assertSame(Fit remote, Fit local) {
        assertThat(remote.optima()).isEqualTo(local.optima());
        assertThat(remote.parameters()).isEqualTo(local.parameters());
        assertThat(remote.message()).isEqualTo(local.message());
        assertThat(remote.warnings()).isEqualTo(local.warnings());
        assertThat(remote.history()).isEqualTo(local.history());
    }

    static void invertsASet(SparkSession spark) {
        Model model = Formulas.compile("""
                parameter k in [0, 2]
                parameter level in [0, 5]
                y' = k*(level - y)
                y(0) = 0
                observe y: within 0.2
                """);
        Dataset data = table(noisy(t -> 3 * (1 - Math.exp(-0.4 * t)), 2));
        Precision precision = Precision.percent(0.2);
        Inversion remote =
                new SparkSivia().withPrecision(precision).withParts(6).invert(spark, model, data);

        assertThat(remote.paving().mayContain(0.4, 3)).isTrue();
        assertThat(remote.paving().outer()).hasSizeGreaterThan(200);
        assertThat(remote).isEqualTo(new Sivia().withPrecision(precision).invert(model, data));

        Inversion hull = new SparkSivia().hull(spark, model, data);
        assertThat(hull.proved()).isTrue();
        assertThat(hull).isEqualTo(new Sivia().hull(model, data));
        Certificate certificate = new SparkCertifier().certify(spark, model, data);
        assertThat(certificate.outcome()).isEqualTo(Outcome.COMPLETE);
        assertThat(certificate).isEqualTo(new Certifier().certify(model, data));
    }
}
