package org.costate.exchange;

import static java.lang.Math.exp;
import static java.lang.Math.log;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.costate.core.Dataset;
import org.costate.core.Linearization;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.costate.data.DataFiles;
import org.costate.exchange.internal.petab.PetabProblem;
import org.costate.exchange.internal.petab.PetabProblem.Nominal;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compares problems with the closed form of A' = u - k*A. */
class PetabTest {
    private static final Offset<Double> CLOSE = within(1e-6);
    private static final double HALF_LOG_TWO_PI = 0.5 * log(2 * Math.PI);

    @TempDir
    Path folder;

    private static double relaxed(double from, double to, double exponent) {
        return to + (from - to) * exp(-exponent);
    }

    /** Has conditions that name parameters, some experiments from rest, and overrides by experiment and by row. */
    private ProblemFolder mixed() {
        return new ProblemFolder(folder, 1)
                .table(
                        "parameters",
                        "parameterId parameterScale lowerBound upperBound nominalValue estimate"
                                + " | slow log10 0.01 10 0.5 1 | fast log 0.01 10 2 1 | s1 lin 0 10 3 1 | s2 lin ~ ~ 5 0 | in lin 0 9 4 1")
                .table("conditions", "conditionId k u A | fed slow 3 NaN | a fast NaN NaN | b slow 1 in")
                .table(
                        "observables",
                        "observableId observableFormula noiseFormula | y observableParameter1_y*A noiseParameter1_y | z twice 1")
                .table(
                        "measurements",
                        "observableId preequilibrationConditionId simulationConditionId time measurement observableParameters noiseParameters"
                                + " | y fed a 1 1 s1 0.5 | y ~ a 1 1 s2 2 | y fed b 2 1 s1 1 | y fed a 1 2 s2 0.25 | z ~ b 0 1 ~ ~ | y fed a 0 1 7 1 | y fed b inf 1 s1 1");
    }

    @Test
    void conditionsAndOverridesReachEachRow() {
        double afterRest = relaxed(6, 0, 2);
        assertThat(mixed().simulation())
                .containsExactly(
                        new double[] {
                            3 * afterRest, 5 * relaxed(2, 0, 2), 3 * relaxed(4, 2, 1), 5 * afterRest, 2, 7 * 6, 3 * 2
                        },
                        CLOSE);
    }

    @Test
    void theGradientIsThatOfTheLikelihoodOfTheSimulationTable() {
        ProblemFolder files = mixed();
        Petab petab = Petab.read(files.yaml());
        double[] gradient = files.atStart().gradient();
        List<Parameter> unknowns = petab.model().parameters();
        assertThat(unknowns).extracting(Parameter::name).containsExactly("slow", "fast", "s1", "in_");
        for (int j = 0; j < unknowns.size(); j++) {
            Parameter unknown = unknowns.get(j);
            double rise = halfSquares(petab.simulationTable(Map.of(unknown.name(), unknown.start() + 1e-4)))
                    - halfSquares(petab.simulationTable(Map.of(unknown.name(), unknown.start() - 1e-4)));
            assertThat(gradient[j]).isCloseTo(rise / 2e-4, within(1e-4 * Math.abs(gradient[j])));
        }
    }

    private static double halfSquares(String table) {
        double[] measured = {1, 1, 1, 2, 1, 1, 1};
        double[] deviations = {0.5, 2, 1, 0.25, 1, 1, 1};
        List<String> rows = table.lines().toList();
        assertThat(rows.get(0)).contains("time\tsimulation\tobservableParameters");
        return IntStream.range(0, measured.length)
                .mapToDouble(i -> Math.pow(
                                (Double.parseDouble(rows.get(i + 1).split("\t", -1)[4]) - measured[i]) / deviations[i],
                                2)
                        / 2)
                .sum();
    }

    @Test
    void theImportedFilesGiveTheSameLikelihoodAndGradient() {
        ProblemFolder files = mixed();
        PetabProblem petab = PetabProblem.read(files.yaml(), Nominal.CLIPPED);
        petab.dataFiles().forEach(files::file);
        Dataset data = DataFiles.read(folder.resolve("measurements.csv"))
                .and(DataFiles.read(folder.resolve("conditions.csv")))
                .groupedBy(petab.groupColumn());
        Problem imported = Problem.of(Formulas.compile(petab.editableText()), data);
        Linearization linear = imported.linearize(imported.start());
        assertThat(linear.cost()).isCloseTo(files.atStart().cost(), within(1e-9));
        assertThat(linear.gradient()).containsExactly(files.atStart().gradient(), within(1e-9));
        assertThat(petab.editableText())
                .contains("k = choose(k_choice, fast, slow)", "start steady if preequilibrated == 1 with");
    }

    @Test
    void rowsOfSeveralFilesKeepTheirOwnOverrides() {
        String header = "observableId simulationConditionId time measurement observableParameters";
        ProblemFolder files = new ProblemFolder(folder, 1)
                .table("observables", "observableId observableFormula noiseFormula | y observableParameter1_y*A 1")
                .table("measurements", header + " | y c 0 1 3")
                .table("more", header + " note | y c 0 1 5 again")
                .replace("problem.yaml", "[measurements.tsv]", "[measurements.tsv, more.tsv]");
        assertThat(files.simulation()).containsExactly(6, 10);
        assertThat(Petab.read(files.yaml()).simulationTable(Map.of()))
                .endsWith("\tnote\ny\tc\t0\t6\t3\t\ny\tc\t0\t10\t5\tagain\n");
    }

    @Test
    void experimentsDifferInTheirStartsAndPeriods() {
        ProblemFolder files = new ProblemFolder(folder, 2)
                .table(
                        "conditions",
                        "conditionId targetId targetValue | feed u 3 | stop u 0 | bolus A A+time | grow V 4")
                .table(
                        "experiments",
                        "experimentId time conditionId | e1 -inf feed | e1 1 ~ | e1 2 stop | e1 3 bolus | e1 3 grow"
                                + " | e2 5 bolus | e2 -1 ~ | e3 0 feed")
                .table("observables", "observableId observableFormula noiseFormula | y A 1 | amount y*V 1 | z twice 1")
                .table(
                        "measurements",
                        "observableId experimentId time measurement"
                                + " | y e1 2 0 | y e1 3 0 | amount e1 4 0 | z e1 4 0 | y e2 5 0 | y e3 6 0 | y ~ 6 0");
        double dosed = relaxed(3, 0, 1) + 3;
        assertThat(files.simulation())
                .containsExactly(
                        new double[] {
                            3,
                            dosed,
                            4 * relaxed(dosed, 0, 1),
                            6,
                            relaxed(2, 0, 6) + 5,
                            relaxed(2, 3, 6),
                            relaxed(2, 0, 6)
                        },
                        CLOSE);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "50, 50"})
    void anEventOfTheModelSeesTheConditionOfItsInstant(double set, double counted) {
        String event = """
                <listOfEvents><event useValuesFromTriggerTime="true"><trigger initialValue="true" persistent="true"><math>
                <apply><and/><apply><geq/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time"/><cn>1</cn></apply>
                <apply><gt/><ci>A</ci><cn>0.5</cn></apply></apply></math></trigger><priority><math><cn>9</cn></math></priority>
                <listOfEventAssignments><eventAssignment variable="count"><math><ci>A</ci></math></eventAssignment>
                </listOfEventAssignments></event></listOfEvents></model>""";
        ProblemFolder files = new ProblemFolder(folder, 2)
                .replace(
                        "model.xml",
                        "</model>",
                        event.replace("<math>", "<math xmlns=\"http://www.w3.org/1998/Math/MathML\">"))
                .table("conditions", "conditionId targetId targetValue | c A " + set)
                .table("experiments", "experimentId time conditionId | e 0 ~ | e 1 c")
                .table("observables", "observableId observableFormula noiseFormula | y count 1")
                .table("measurements", "observableId experimentId time measurement | y e 1 0 | y e 2 0");
        assertThat(files.simulation()).containsExactly(new double[] {counted, counted}, CLOSE);
    }

    @Test
    void aMappingNamesALocalParameter() {
        ProblemFolder files = new ProblemFolder(folder, 2)
                .table("mapping", "petabEntityId modelEntityId | speed R.gain")
                .table("parameters", "parameterId lowerBound upperBound nominalValue estimate | speed 0 10 3 true");
        assertThat(files.simulation()).containsExactly(new double[] {2 * exp(-3)}, CLOSE);
    }

    @Test
    void aConditionSetsAParameterThatOnlyAnObservableReads() {
        ProblemFolder files = new ProblemFolder(folder, 1)
                .table("conditions", "conditionId offset | c 7")
                .table("observables", "observableId observableFormula noiseFormula | y A+offset 1");
        assertThat(files.simulation()).containsExactly(new double[] {7 + 2 * exp(-1)}, CLOSE);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "-2^2;-4",
                "2**3**2;512",
                "2^-1;0.5",
                "8/4/2;1",
                "1-2+3+4-5;1",
                "2*-3;-6",
                "3>2>1;0",
                "true||false&&false;0",
                "!0+1;2",
                "1+(2&&3);2",
                "log(8,2)+log2(4)+log10(100)+ln(exp(1))+log(1);8",
                "piecewise(1,time>2,5,time==1,7);5",
                "pow(1+1,3);8",
                "sec(0)+arccot(1)*4/arccos(-1);2",
                "min(2,inf)*max(.5,1e-1)*sign(-3)*abs(-2);-2"
            })
    void formulasFollowTheSpecification(String formula, double value) {
        ProblemFolder files = new ProblemFolder(folder, 2)
                .file("observables.tsv", "observableId\tobservableFormula\tnoiseFormula\ny\t" + formula + "\t1");
        assertThat(files.simulation()).containsExactly(new double[] {value}, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"lin, normal", "log, normal", "log10, normal", "lin, laplace", "log, laplace", "log10, laplace"})
    void likelihoodsFollowTheSpecification(String transformation, String distribution) {
        ProblemFolder files = new ProblemFolder(folder, 1)
                .table(
                        "observables",
                        "observableId observableFormula noiseFormula observableTransformation noiseDistribution | y A 0.3 "
                                + transformation + " " + distribution);
        double base = transformation.equals("log10") ? log(10) : 1;
        boolean isLinear = transformation.equals("lin");
        double residual = (isLinear ? 2 * exp(-1) - 0.5 : log(2 * exp(-1) / 0.5) / base) / 0.3;
        double expected = log(0.3)
                + (isLinear ? 0 : log(0.5 * base))
                + (distribution.equals("normal")
                        ? HALF_LOG_TWO_PI + residual * residual / 2
                        : log(2) + Math.abs(residual));
        assertThat(files.costParts().negativeLogLikelihood()).isCloseTo(expected, CLOSE);
    }

    @Test
    void aPriorOnTheDecimalLogarithmIsTheSameDistributionInNaturalUnits() {
        ProblemFolder files = new ProblemFolder(folder, 1)
                .table(
                        "parameters",
                        "parameterId parameterScale lowerBound upperBound nominalValue estimate objectivePriorType objectivePriorParameters"
                                + " | k log10 1e-20 1e20 100 1 parameterScaleNormal 1;0.5 | a0 log10 1e-3 1e3 2 1 parameterScaleUniform -1;1");
        assertThat(files.costParts().priors().logDensity())
                .isCloseTo(-2 - HALF_LOG_TWO_PI - log(0.5 * 100 * log(10)), CLOSE);
        assertThat(Petab.problem(files.yaml()).unknowns().get(1).upper()).isEqualTo(10);
    }

    @Test
    void aNominalValueOutsideItsBoundsIsSimulatedAsItIsAndFittedFromTheBound() {
        ProblemFolder files = new ProblemFolder(folder, 2).replace("parameters.tsv", "0\t10\t1", "2\t6\t1");
        assertThat(files.simulation()).containsExactly(new double[] {2 * exp(-1)}, CLOSE);
        assertThat(Petab.problem(files.yaml()).start()).containsExactly(2);
        assertThat(files.costParts().priors().logDensity()).isCloseTo(-log(4), CLOSE);
        assertThat(Petab.read(files.yaml()).model().warnings())
                .singleElement()
                .asString()
                .contains("nominal-outside-bounds", "parameters.tsv:2");
    }

    @Test
    void aFitIsWrittenBackWithAllOtherCellsAsTheyWere() {
        ProblemFolder files = new ProblemFolder(folder, 1)
                .table(
                        "parameters",
                        "parameterId parameterScale lowerBound upperBound nominalValue estimate remark | k log10 1E-3 10 ~ 1 mine | a0 lin ~ ~ 2.0 0 ~");
        Fit fit = Solver.automatic().solve(Petab.problem(files.yaml()));
        assertThat(fit.values().get("k")).isCloseTo(log(4), CLOSE);
        assertThat(Petab.read(files.yaml()).parameterTable(fit.values()))
                .isEqualTo(files.text("parameters.tsv")
                        .replace("10\t\t1", "10\t" + fit.values().get("k") + "\t1"));
        assertThatThrownBy(() -> Petab.read(files.yaml()).parameterTable(Map.of("kk", 1.0)))
                .hasMessageContaining("kk");
    }
}
