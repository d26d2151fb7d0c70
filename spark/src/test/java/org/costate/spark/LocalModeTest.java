package org.costate.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.tools.ToolProvider;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Loss;
import org.costate.core.Model;
import org.costate.core.ModelFailureException;
import org.costate.core.Problem;
import org.costate.data.DataFiles;
import org.costate.interval.Inversion;
import org.costate.interval.Outcome;
import org.costate.interval.Sivia;
import org.costate.solvers.Bfgs;
import org.costate.solvers.Multistart;
import org.costate.solvers.Solver;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalModeTest {
    private static final String DECAY = "time in h\nparameter k = 1 in [0, 5]\ny' = -k*y\ny(start) = 5\nobserve y\n";
    private static final Instant START = Instant.parse("2024-03-01T00:00:00Z");
    private static final Set<Model> MODELS_SEEN = ConcurrentHashMap.newKeySet();

    private static SparkSession spark;

    @BeforeAll
    static void start() {
        spark = SparkSession.builder()
                .master("local[2]")
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.sql.shuffle.partitions", 4)
                .getOrCreate();
    }

    @AfterAll
    static void stop() {
        spark.stop();
    }

    @Test
    void theManualsExampleRunsAndItsMethodsAgree(@TempDir Path folder) throws Exception {
        String block = Files.readString(Path.of("../docs/batch.md"))
                .split("```java")[1]
                .split("```")[0];
        Path source = Files.writeString(
                folder.resolve("Example.java"), """
                import java.nio.file.Path;
                import org.costate.core.*;
                import org.costate.data.*;
                import org.costate.interval.*;
                import org.costate.solvers.*;
                import org.costate.spark.*;
                import org.costate.symbolic.*;
                public class Example { public static double[] run(org.apache.spark.sql.SparkSession spark) {
                %s
                return new double[] {fit.estimate("k").value(), least.best().get("k")};
                }}""".formatted(block.replace("\"examples/", "\"../examples/")));
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString()))
                .isZero();
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            Object rates = loader.loadClass("Example")
                    .getMethod("run", SparkSession.class)
                    .invoke(null, spark);
            // The data was simulated with this rate.
            assertThat((double[]) rates).containsExactly(new double[] {1.3, 1.3}, within(0.05));
        }
    }

    @Test
    void groupsGiveTheLocalFitsFromOneCopyOfTheModel() {
        Scenarios.fitsEachGroup(spark, 12, (model, data) -> {
            if (TaskContext.get() != null) {
                MODELS_SEEN.add(model);
            }
            return Problem.of(model, data);
        });

        assertThat(MODELS_SEEN).hasSize(1);
    }

    @Test
    void datesTextAndGapsAreReadAndABadGroupIsOneRow() {
        List<Row> rows = new ArrayList<>();
        for (int hour = 0; hour < 10; hour++) {
            Timestamp time = Timestamp.from(START.plusSeconds(3600L * hour));
            String level = String.valueOf(5 * Math.exp(-0.3 * hour));
            rows.add(RowFactory.create("good", time, hour == 4 ? null : level, "a \"b\",\nc"));
            rows.add(RowFactory.create("bad", time, hour == 4 ? "oops" : level, null));
            rows.add(RowFactory.create(null, time, level, null));
        }
        StructType schema = StructType.fromDDL("site STRING, time TIMESTAMP, `level.m` STRING, note STRING");
        SparkFitter fitter = SparkFitter.of(Formulas.compile(DECAY))
                .withProblem((model, data) -> Problem.of(model, data.withColumn("y", "level.m")));
        var frame = spark.createDataFrame(rows, schema);
        List<Row> results = new ArrayList<>(fitter.fitEach(frame, "site")
                .selectExpr("site", "status", "message", "points", "parameters.k.value")
                .collectAsList());
        results.sort(Comparator.comparing(row -> String.valueOf(row.get(0))));

        assertThat(results).map(row -> row.getString(1)).containsExactly("failed", "converged", "failed");
        assertThat(results.get(0).getString(2)).contains("bad:6", "oops");
        assertThat(results.get(1).getInt(3)).isEqualTo(9);
        assertThat(results.get(1).getDouble(4)).isCloseTo(0.3, within(1e-7));
        assertThatThrownBy(() -> fitter.fitEach(frame, "house")).hasMessageContaining("no column house");
    }

    @Test
    void eachGroupHasItsOwnDosesAndConditions() {
        List<Row> rows = new ArrayList<>();
        for (int id = 1; id <= 2; id++) {
            double weight = 40.0 * id;
            rows.add(RowFactory.create(id, 0.0, 100.0, null, weight));
            for (double time = 1; time <= 6; time++) {
                // The sample at 3 stands above the second dose, and so does not see it.
                double amount =
                        100 * Math.exp(-0.1 * id * time) + (time > 3 ? 50 * Math.exp(-0.1 * id * (time - 3)) : 0);
                rows.add(RowFactory.create(id, time, null, amount / weight, null));
                if (time == 3) {
                    rows.add(RowFactory.create(id, time, 50.0, null, null));
                }
            }
        }
        Model model = Formulas.compile("""
                parameter k = 1 in [0, 5]
                constant WT: per experiment
                A' = -k*A
                A(0) = 0
                dose AMT into A
                observe DV = A/WT
                """);
        StructType schema = StructType.fromDDL("ID INT, TIME DOUBLE, AMT DOUBLE, DV DOUBLE, WT DOUBLE");
        List<Row> results = SparkFitter.of(model)
                .fitEach(spark.createDataFrame(rows, schema), "ID")
                .selectExpr("ID", "status", "points", "parameters.k.value")
                .collectAsList();

        assertThat(results).hasSize(2).allSatisfy(row -> {
            assertThat(row.getString(1)).isEqualTo("converged");
            assertThat(row.getInt(2)).isEqualTo(6);
            assertThat(row.getDouble(3)).isCloseTo(0.1 * row.getInt(0), within(1e-7));
        });
    }

    /** Fits ten hourly rows that decay at the rate 0.3, whose columns are given in SQL in terms of the hour {@code id}. */
    private static List<Row> fitHours(SparkSession session, SparkFitter fitter, String... columns) {
        return fitter.fitEach(session.range(10).selectExpr(columns), "site")
                .selectExpr("status", "message", "points", "parameters.k.value")
                .collectAsList();
    }

    private static void assertDecay(List<Row> results, int points) {
        assertThat(results).hasSize(1);
        assertThat(results.get(0).getString(0)).as("%s", results).isEqualTo("converged");
        assertThat(results.get(0).getInt(2)).isEqualTo(points);
        assertThat(results.get(0).getDouble(3)).isCloseTo(0.3, within(1e-7));
    }

    @Test
    void anIntervalIsATimeAndACollationJoinsGroups() {
        SparkFitter fitter = SparkFitter.of(Formulas.compile(DECAY));
        String site = "collate(if(id % 3 = 0, 'north', 'North'), 'UTF8_LCASE') AS site";
        String decay = "5 * exp(-0.3 * 3 * id) AS y";

        assertDecay(fitHours(spark, fitter, site, "make_dt_interval(0, int(3 * id - 4)) AS age", "id AS x", decay), 10);
        assertThat(fitHours(spark, fitter, site, "id AS x", "make_ym_interval(0, int(id)) AS time", decay))
                .singleElement()
                .satisfies(row -> assertThat(row.getString(1)).contains("INTERVAL", "time"));
    }

    @Test
    void localDatesAndWindowsAreInTheSessionsZone() {
        SparkSession paris = spark.newSession();
        paris.conf().set("spark.sql.session.timeZone", "Europe/Paris");
        // From midnight in Paris on the day when the clocks go forward.
        String time = "timestamp_seconds(1711839600 + 3600 * id)";
        String decay = "5 * exp(-0.3 * id) AS y";
        SparkFitter fitter = SparkFitter.of(Formulas.compile(DECAY))
                .withProblem((model, data) -> Problem.of(model, data.to("2024-03-31 06:00")));

        assertDecay(fitHours(paris, fitter, "1 AS site", time + " AS time", decay), 6);
        assertDecay(fitHours(paris, fitter, "1 AS site", "string(" + time + ") AS time", decay), 6);
    }

    @Test
    void longTablesAreFoundInGroupsAndTravelToExecutors(@TempDir Path folder) throws IOException {
        Model model = Formulas.compile(DECAY.replace("time in h\n", ""));
        String value = "if(id % 2 = 0, 5 * exp(-0.3 * id), 99) AS value";
        assertDecay(
                fitHours(
                        spark,
                        SparkFitter.of(model),
                        "1 AS site",
                        "id AS t",
                        "if(id % 2 = 0, 'y', 'z') AS name",
                        value),
                5);

        Dataset data = DataFiles.read(
                Files.writeString(folder.resolve("long.csv"), "name,t,value\ny,0,5\nz,0,9\ny,1,3.6\ny,2,2.8\n"));
        Scenarios.assertSame(
                SparkFitter.of(model).multistart(spark, data, 2),
                new Multistart(2, Solver.automatic()).solve(Problem.of(model, data)));
    }

    @Test
    void linearModelsWithAndWithoutNoiseGiveTheLocalFits() {
        Scenarios.fitsLinearModels(spark);
    }

    @Test
    void multistartGivesTheLocalFit() {
        Scenarios.startsFromManyPoints(spark, Problem::of);
        Scenarios.startsFromManyPoints(
                spark,
                (model, data) -> Problem.of(model, data).withLoss(Loss.huber()).withHoldout(0.2));
    }

    @Test
    void aFileTravelsWithItsWindowAndSettings(@TempDir Path folder) throws IOException {
        StringBuilder text = new StringBuilder("date;y;note\n");
        for (int hour = 0; hour < 20; hour++) {
            text.append(START.plusSeconds(3600L * hour) + ";" + Scenarios.growth(0)[hour] + ";unused\n");
        }
        Dataset data = DataFiles.read(Files.writeString(folder.resolve("log.csv"), text))
                .from("2024-03-01T02:00:00Z");
        Model model = Formulas.compile("""
                        time in h
                        constant m = 1
                        parameter k = 1 in [0, 5]
                        parameter a(t) = 0.5 in [0, 5]: knots 4, penalty h1 0.01
                        y' = m*a - k*y/10
                        y(start) = first(y)
                        observe y
                        """).withValue("m", 2);
        SparkFitter fitter = SparkFitter.of(model).withSolver((problem, control) -> new Bfgs().solve(problem, control));

        Scenarios.assertSame(
                fitter.multistart(spark, data, 3), new Multistart(3, new Bfgs()).solve(Problem.of(model, data)));
    }

    @Test
    void failuresReachTheCallerAsTheyDoLocally() {
        Dataset data = Scenarios.table(Scenarios.growth(0));
        SparkFitter undefined = SparkFitter.of(Formulas.compile("parameter k in [1, 2]\nobserve y = log(-k - t)\n"));
        SparkFitter unmatched = SparkFitter.of(Formulas.compile("parameter k in [1, 2]\nobserve z = k\n"));

        assertThatThrownBy(() -> undefined.multistart(spark, data, 3)).isInstanceOf(ModelFailureException.class);
        assertThatThrownBy(() -> unmatched.multistart(spark, data, 3)).isInstanceOf(InputException.class);
    }

    @Test
    void siviaGivesTheLocalPaving() {
        Scenarios.invertsASet(spark);
    }

    @Test
    void siviaBlamesTheSameMeasurementAndToleratesIt() {
        Model model =
                Formulas.compile("parameter a in [0, 9]\nparameter b in [0, 1]\nobserve y = a*exp(-b*t): within 0.3\n");
        double[] values = Scenarios.noisy(t -> 5 * Math.exp(-0.3 * t), 3);
        values[7] += 3;
        Dataset data = Scenarios.table(values);
        SparkSivia sivia = new SparkSivia().withParts(3);
        Inversion strict = sivia.invert(spark, model, data);

        assertThat(strict.outcome()).isEqualTo(Outcome.INCONSISTENT);
        assertThat(strict).isEqualTo(new Sivia().invert(model, data));
        assertThat(sivia.withOutliers(1).invert(spark, model, data))
                .isEqualTo(new Sivia().withOutliers(1).invert(model, data));
    }
}
