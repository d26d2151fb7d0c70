package org.costate.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.costate.exchange.Documents.compile;
import static org.costate.exchange.Documents.event;
import static org.costate.exchange.Documents.holding;
import static org.costate.exchange.Documents.list;
import static org.costate.exchange.Documents.model;
import static org.costate.exchange.Documents.parameters;
import static org.costate.exchange.Documents.reaction;
import static org.costate.exchange.Documents.rule;
import static org.costate.exchange.Documents.valueAt;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.core.Simulation;
import org.costate.core.Stepping;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What SBML means, against closed forms. */
class SbmlMeaningTest {
    private static final String SIZES =
            list("Compartments", "<compartment id='V' size='2' constant='false'/>", "<compartment id='W' size='4'/>");
    private static final String SPECIES = list(
            "Species",
            "<species id='A' compartment='V' initialConcentration='3'/>",
            "<species id='B' compartment='W' initialAmount='8'/>");

    private static void check(double time, String id, String sbml, double expected) {
        assertThat(valueAt(time, id, sbml)).as(id).isCloseTo(expected, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({
        "(minus 1 (minus 2 3)), 2",
        "(divide 12 (times 2 3)), 2",
        "(power -2 2), 4",
        "(power (power 2 3) 2), 64",
        "(minus (power 2 2)), -4",
        "(times -1 (plus 1 -3) -2), -4",
        "(divide 8 (times -1 2)), -4",
        "(plus (times) (plus) (and) (or)), 2",
        "(root (degree 3) -27), -3",
        "(log (logbase 2) 8), 3",
        "(log 1000), 3",
        "(quotient -7 2), -3",
        "(rem -7 2), -1",
        "(factorial (plus 4 time)), 120",
        "(arcsec 2), 1.0471975512",
        "(coth 1), 1.3130352855",
        "(xor 1 2 3), 1",
        "(implies 2 0), 0",
        "(lt 1 3 2), 0",
        "(eq (lt 1 2) (lt 3 4)), 1",
        "(and (or 1 0) (not 3)), 0",
        "(piecewise (piece 1 0) (piece 2 5) (otherwise 3)), 2"
    })
    void mathHasItsValue(String formula, double expected) {
        check(1, "y", model(parameters("y"), list("Rules", rule("assignment", "y", formula))), expected);
    }

    @Test
    void anApplyAroundAValueIsAPairOfBrackets() {
        String sbml = model(parameters("y"), list("Rules", rule("assignment", "y", "(plus 1 2)")));
        check(0, "y", sbml.replace("<apply>", "<apply><apply>").replace("</apply>", "</apply></apply>"), 3);
    }

    @Test
    void manyPiecesKeepTheirOrder() {
        String pieces = IntStream.range(0, 150)
                .mapToObj(i -> "(piece " + i + " (lt time " + i + "))")
                .collect(Collectors.joining());
        Model model = compile(model(
                parameters("y"), list("Rules", rule("assignment", "y", "(piecewise " + pieces + "(otherwise -1))"))));
        double[] times = IntStream.range(0, 150).mapToDouble(i -> i + 0.5).toArray();
        assertThat(Simulation.of(model, Dataset.empty(), Stepping.defaults(), times)
                        .series("y"))
                .containsExactly(IntStream.rangeClosed(1, 150)
                        .mapToDouble(i -> i < 150 ? i : -1)
                        .toArray());
    }

    @Test
    void aReactionMovesAmountsBetweenCompartments() {
        String sbml = model(SIZES, SPECIES, list("Reactions", reaction("R", "A", "B", "A")));
        check(1, "A", sbml, 3 * Math.exp(-0.5));
        check(1, "B", sbml, (8 + 12 * (1 - Math.exp(-0.5))) / 4);
        check(1, "B", sbml.replace("<model>", "<model conversionFactor='W'>"), (8 + 12 * (1 - Math.exp(-2))) / 4);
    }

    @Test
    void growthDilutes() {
        String sbml = model(
                SIZES,
                SPECIES,
                parameters("y"),
                list("Rules", rule("rate", "V", "1"), rule("assignment", "y", "(rateOf A)")));
        check(1, "A", sbml, 2);
        check(1, "y", sbml, -6.0 / 9);
    }

    @Test
    void anEarlyConcentrationIsAssignedInTheLateSize() {
        String firing = holding("trigger", "(geq time 1)") + holding("delay", "2");
        check(
                4,
                "A",
                model(
                        SIZES,
                        SPECIES,
                        list("Rules", rule("rate", "V", "1")),
                        list("Events", event(firing, "A", "(times 7 time)"))),
                7.0 * 5 / 6);
    }

    @Test
    void aChangeOfSizeKeepsTheAmountUnderARateRule() {
        check(
                2,
                "A",
                model(
                        SIZES,
                        SPECIES,
                        list("Rules", rule("rate", "A", "1")),
                        list("Events", event(holding("trigger", "(geq time 1)"), "V", "8"))),
                2);
    }

    @Test
    void initialValuesReadEachOtherThroughRules() {
        String sbml = model(
                parameters("x=2", "y", "z", "k"),
                list("InitialAssignments", holding("initialAssignment symbol='k'", "(times y z)")),
                list(
                        "Rules",
                        rule("rate", "x", "k"),
                        rule("assignment", "y", "(plus x time 1)"),
                        holding("algebraicRule", "(minus (times 2 z) (times 4 x))")));
        check(1, "x", sbml, 2 + 3 * 4);
    }

    @Test
    void algebraicRulesFindTheirUnknowns() {
        String rules = list(
                "Rules",
                holding("algebraicRule", "(minus (plus a b) 3)"),
                holding("algebraicRule", "(minus (power a 3) (plus 7 time))"));
        check(1, "b", model(parameters("a=1", "b=1"), rules), 1);
    }

    @Test
    void beforeTheStartInitialAssignmentsHoldAndNothingMoves() {
        String sbml = model(
                parameters("x", "z=1", "past", "speed"),
                list("InitialAssignments", holding("initialAssignment symbol='x'", "(times 10 time)")),
                list(
                        "Rules",
                        rule("rate", "x", "1"),
                        rule("rate", "z", "5"),
                        rule("assignment", "past", "(delay x 2)"),
                        rule("assignment", "speed", "(delay (rateOf z) 2)")));
        check(1, "past", sbml, -10);
        check(3, "past", sbml, 1);
        check(1, "speed", sbml, 0);
        check(3, "speed", sbml, 5);
    }

    @Test
    void tiedPrioritiesAreDrawnByLot() {
        String firing = holding("trigger persistent='false'", "(geq time next)") + holding("priority", "1");
        String events = list(
                "Events",
                event(firing, "next", "(plus next 1)", "n", "(plus n 1)"),
                event(firing, "next", "(plus next 1)"));
        assertThat(valueAt(400.5, "n", model(parameters("next=1", "n=0"), events)))
                .isBetween(160.0, 240.0);
    }

    @Test
    void idsMayBeWordsOfTheLanguage() {
        String sbml = model(
                list(
                        "FunctionDefinitions",
                        holding("functionDefinition id='f1'", "(lambda (bvar t) (bvar for) (times t for))"),
                        holding("functionDefinition id='exp'", "(lambda (bvar x) 0)")),
                parameters("t=2", "t_=3", "in=5", "pi=7", "when=0", "y"),
                list("Rules", rule("rate", "when", "(f1 t t_)"), rule("assignment", "y", "(plus when in pi (exp 0))")));
        check(1, "y", sbml, 6 + 5 + 7 + 1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sum",
                "if",
                "first",
                "delay",
                "exp",
                "time",
                "at",
                "when",
                "after",
                "dose",
                "constant",
                "observe",
                "function",
                "algebraic",
                "start",
                "e",
                "_"
            })
    void anyIdMayBeASpecies(String id) {
        String sbml = model(
                SIZES,
                SPECIES,
                parameters("y"),
                list("Rules", rule("assignment", "y", "(piecewise (piece (exp (ln A)) A) (otherwise 0))")),
                list("Reactions", reaction("R", "A", "B", "A")),
                list("Events", event(holding("trigger", "(lt A 2)") + holding("delay", "A"), "A", "A")));
        check(1, "y", sbml.replaceAll("\\bA\\b", id), 3 * Math.exp(-0.5));
    }

    @Test
    void argumentsMayLookLikeADerivative() {
        String function = holding("functionDefinition id='f1'", "(lambda (bvar dx) (bvar dt) (divide dx dt))");
        check(
                1,
                "x",
                model(
                        list("FunctionDefinitions", function),
                        parameters("x=0"),
                        list("Rules", rule("rate", "x", "(f1 6 2)"))),
                3);
    }

    @Test
    void aTriggerMayBeANumber() {
        String events = list(
                "Events",
                event(holding("trigger initialValue='false'", "1"), "x", "2"),
                event(holding("trigger", "0"), "x", "3"),
                event(holding("trigger", "(floor time)"), "x", "(times x 5)"));
        check(3.5, "x", model(parameters("x=0"), events), 10);
    }

    @Test
    void whatIsUndefinedStaysSo() {
        String sbml = model(
                parameters("y", "z", "n=NaN", "big=-INF"),
                list(
                        "Rules",
                        rule("assignment", "y", "(piecewise (piece n (lt time 1)))"),
                        rule("assignment", "z", "(factorial time)")));
        assertThat(valueAt(2, "y", sbml)).isNaN();
        assertThat(valueAt(2.5, "z", sbml)).isNaN();
        assertThat(valueAt(2, "big", sbml)).isEqualTo(Double.NEGATIVE_INFINITY);
    }

    @Test
    void aLocalParameterHidesAGlobalOne() {
        String local = reaction("R", "A", "B", "(times k A)")
                .replace(
                        "</kineticLaw>",
                        list("LocalParameters", "<localParameter id='k' value='2'/>") + "</kineticLaw>");
        check(
                1,
                "A",
                model(SIZES, SPECIES, parameters("k=100", "R_k=200"), list("Reactions", local)),
                3 * Math.exp(-1));
    }

    @Test
    void aFileIsFittedFromJava(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("m.xml"),
                model(SIZES, SPECIES, parameters("k=1"), list("Reactions", reaction("R", "A", "B", "(times V k A)"))));
        double[] times = {1, 2, 3, 4};
        Dataset data = Dataset.of(Map.of(
                "t",
                times,
                "A",
                Arrays.stream(times).map(t -> 5 * Math.exp(-0.3 * t)).toArray()));
        Fit fit = Solver.automatic().solve(Problem.of(Sbml.read(file, List.of("k", "A"), List.of("A")), data));
        assertThat(fit.estimate("k").value()).isCloseTo(0.3, within(1e-6));
        assertThat(fit.estimate("A_0").value()).isCloseTo(5, within(1e-5));
        assertThat(Sbml.read(file).states()).containsExactly("A", "B");
    }
}
