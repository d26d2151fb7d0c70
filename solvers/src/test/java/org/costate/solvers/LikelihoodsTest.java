package org.costate.solvers;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.costate.core.InputException;
import org.costate.core.Linearization;
import org.costate.core.ModelFailureException;
import org.costate.core.Problem;
import org.costate.data.DataFiles;
import org.costate.estimation.internal.objective.GradientCheck;
import org.costate.estimation.internal.objective.Objective;
import org.costate.estimation.internal.objective.ObjectiveLinearization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each noise model and prior at a fixed point. The expected values are those of scipy.stats. */
class LikelihoodsTest {
    private static final String DECAY = "parameter a = 9, k = 0.6, s = 0.7, n = 4\ny' = -k*y\ny(start) = a\n";
    private static final String PLAIN = "t,y,w\n0,10,1\n0.5,6,0.5\n1,4,0.3\n1,7,0.8\n2,3,0.4\n3,2,0.2\n5,1,0.1\n";
    private static final String CENSORED =
            "t,y,w\n0,>10,1\n0.5,6,0.5\n1,4,0.3\n1,7,0.8\n2,3,0.4\n3,< 2,0.2\n5,<=1,0.1\n";

    @TempDir
    Path folder;

    private static String decay(String statements) {
        return DECAY + (statements.matches(".*\\bw\\b.*") ? "input w\n" : "") + statements.replace(';', '\n');
    }

    private Problem problem(String model, String data) throws IOException {
        return Models.problem(model, DataFiles.read(Files.writeString(folder.resolve("data.csv"), data)));
    }

    /** Checks the adjoint against tangents and differences, and returns the parts of the cost. */
    private static Objective checked(Problem problem) {
        Linearization start = problem.linearize(problem.start());
        GradientCheck check = new GradientCheck(problem, start);
        double size = Arrays.stream(start.gradient()).map(Math::abs).max().orElseThrow();
        assertArrayEquals(check.tangent(), start.gradient(), 1e-10 * size);
        assertArrayEquals(check.differences(), start.gradient(), 1e-7 * size);
        return ((ObjectiveLinearization) start).objective();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sd s | 11.3081645986 | 11.0984247698",
                "sd 0.1 + s*y | 13.5561093546 | 10.0073141451",
                "sd w | 27.866735174 | 11.8568341119",
                "sd s*w + y/n | 12.878346904 | 7.43303143051",
                "log, sd s | 14.1037403457 | 10.0277037131",
                "laplace, scale s | 10.9565091844 | 9.65284713665",
                "laplace, scale w | 14.748909915 | 9.23528822062",
                "log, laplace, scale s | 14.3886529821 | 10.0769700272",
                "student 3, scale 0.5 | 11.6225963031 | 10.7908513921",
                "student n, scale s*y | 14.1310202011 | 10.1620421105",
                "log, student n, scale w | 17.8079043683 | 8.47271318425",
                "poisson | 12.1558695265 | 9.26476945966",
                "negbinomial 2.5 | 15.2313087569 | 10.9682600152",
                "negbinomial n | 14.3643500648 | 10.440896137",
                "negbinomial n*w + y | 13.9491747641 | 10.0304271627",
                "sd 0.01 | 36098.5617998 | 33279.7785138",
            })
    void aLikelihoodHasAllItsConstantsAndAnExactGradient(String noise, double plain, double censored)
            throws IOException {
        String model = decay("observe y: " + noise);

        assertEquals(plain, checked(problem(model, PLAIN)).negativeLogLikelihood(), 1e-9 * plain);
        assertEquals(censored, checked(problem(model, CENSORED)).negativeLogLikelihood(), 1e-9 * censored);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "normal(1, 0.5) | -0.545791352645 | -0.451967001911",
                "normal(-9, 1) | -46.9989385332 | -1.06276235421",
                "lognormal(-1, 0.5) | -0.193548869607 | 0.0552165451844",
                "laplace(1, 0.5) | -0.8 | -0.60248432903",
                "loglaplace(-1, 0.5) | -0.467523128702 | -0.182736974367",
                "uniform(0.1, 1.5) | -0.336472236621 | -0.223143551314",
                "loguniform(0.1, 1.5) | -0.485403269185 | -0.0723724570167",
                "cauchy(1, 0.5) | -0.946278947126 | -0.538685586702",
                "gamma(3, 0.5) | -0.835356886412 | -0.544347974802",
                "gamma(0.5, 0.1) | -5.16565958454 | -1.49057724789",
                "exponential(2) | -0.99314718056 | -0.328815732861",
                "chisquare(3) | -1.47435134509 | -0.54986134022",
                "rayleigh(0.7) | -0.164822674664 | -0.0828918731972",
            })
    void aPriorIsNormalizedWithinItsBounds(String prior, double whole, double cut) throws IOException {
        String model = "parameter k = 0.6%s: prior " + prior + "\ny' = -k*y\ny(0) = 9\nobserve y: sd 0.7";
        Objective unbounded = checked(problem(model.formatted(""), PLAIN));

        assertEquals(whole, unbounded.priors().logDensity(), 1e-9);
        assertEquals(11.3081645986, unbounded.negativeLogLikelihood(), 1e-8);
        assertEquals(
                cut,
                checked(problem(model.formatted(" in [0.25, 2]"), PLAIN))
                        .priors()
                        .logDensity(),
                1e-9);
    }

    @Test
    void replicatesMayDifferInAnInputOfTheObservedFormula() throws IOException {
        // The input begins after the initial instant, and differs between rows at rest too.
        String model = "parameter k = 1, g = 2\ninput w\nx' = 1 - k*x\nx(0) = 0\nobserve y = g*w*x: sd w";
        Objective parts = checked(problem(model, "t,y,w\n1,0,1\n1,0,3\n2,0,2\ninf,1,4\ninf,1,0.5\n"));

        double early = 2 * (1 - Math.exp(-1));
        assertArrayEquals(
                new double[] {early, early, 2 * (1 - Math.exp(-2)), 1.75, 0},
                parts.model().values(),
                1e-7);
    }

    @Test
    void anInputInOtherRowsIsInterpolated() throws IOException {
        String model = "parameter k = 1\ninput w\nx' = -k*x\nx(0) = 0\nobserve y = x + k*w";

        assertArrayEquals(
                new double[] {2},
                checked(problem(model, "t,y,w\n0,,1\n1,0,\n2,,3\n")).model().values(),
                1e-12);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "observe y: poisson | 1,-3,1 | data.csv:3: y is -3, which is no count",
                "observe y: negbinomial n | 1,2.5,1 | data.csv:3: y is 2.5, which is no count",
                "observe y: poisson | 1,<0,1 | data.csv:3: y is <0, which is no count",
                "observe y: log, sd s | 1,<0,1 | data.csv:3: y is <0, which has no logarithm",
                "observe y | 1,<3,1 | data.csv:3, the size of its noise is needed",
                "observe y: sd w | 1,3,<1 | data.csv:3: w is <1, but an input cannot take a censored cell",
                "observe y: sd w | 0,3,0 | the sd of y is 0 at",
                "observe y: sd s | 1,BLQ,1 | Give the limit itself",
                "observe y: sd s;z' = -z: noise s;z(start) = 1 | 1,<3,1 | data.csv:3: y is <3, but the Kalman filter cannot",
                "observe y: sd w;z' = -z: noise s;z(start) = 1 | 0,3,2 | data.csv:3: an input of y differs",
                "observe y: sd s;z' = -z;z(start) = first(y) | -1,<3,1 | data.csv:3: y is <3, but first(y) cannot",
                "observe y;parameter q = 1: prior normal(0, 1) | 1,3,1 | against a prior, the size of its noise",
                "observe y: sd s;parameter q = 3: prior uniform(0, 2) | 1,3,1 | excludes its start, 3",
                "observe y: sd s;parameter q = 0: prior lognormal(0, 2) | 1,3,1 | excludes its start, 0",
                "observe y: sd s;parameter q = -3 in [-4, -1]: prior gamma(2, 2) | 1,3,1 | gives no weight"
            })
    void badInputIsRefusedWithItsPlace(String statements, String rows, String expected) {
        String message = assertThrows(
                        InputException.class,
                        () -> Solver.automatic()
                                .solve(problem(decay(statements), "t,y,w\n0,9,1\n" + rows.replace(';', '\n'))))
                .getMessage();

        assertTrue(message.contains(expected), message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "observe y: sd y - 1 | the sd of y is -",
                "observe y = y - 1: poisson | the mean of a count cannot be negative",
                "observe y = k*t: poisson | data.csv:2: y was counted where the model's mean is 0"
            })
    void anImpossiblePointIsARejectedStep(String observation, String expected) throws IOException {
        Problem problem = problem(decay(observation), PLAIN);
        String message = assertThrows(ModelFailureException.class, () -> problem.cost(problem.start()))
                .getMessage();

        assertTrue(message.contains(expected), message);
    }
}
