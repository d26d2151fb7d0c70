package org.costate.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PetabMistakesTest {
    @TempDir
    Path folder;

    private static void assertRefused(ProblemFolder files, String... words) {
        assertThatThrownBy(() -> Petab.problem(files.yaml()))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            1 # measurements # observableId simulationConditionId time measurement | y c 1 1 | yy c 1 1 # :3: # did you mean y?
            1 # measurements # observableId simulationConditionId time measurement | y d 1 1 # :2: # the condition table
            1 # measurements # observableId simulationConditionId time measurement | y c 1 1,5 # :2: # no number
            1 # measurements # observableId simulationConditionId time measurement | y c 1 NaN # :2: # has no value
            1 # measurements # observableId simulationConditionId time measurement | y c -1 1 # :2: # before the start
            1 # measurements # observableId simulationConditionId time measurement | y c 1 1 2 # :2: # more cells
            1 # measurements # observableId simulationConditionId time measurement note | y c 1 1 "a | y c 2 1 # :2: # not closed
            1 # measurements # observableId simulationConditionId measurement | y c 1 # :1: # no column time
            1 # measurements # observableId simulationConditionId time measurement noiseParameters | y c 1 1 2 # :2: # 0 such placeholder
            2 # measurements # observableId simulationConditionId time measurement | y c 1 1 # :2: # names an experimentId
            2 # measurements # observableId modelId time measurement | y other 1 1 # :2: # model_files
            1 # conditions # conditionId k | c 1 # :2: # and in the parameter table
            1 # conditions # conditionId B | c 1 # :2: # is not in the model
            1 # conditions # conditionId u | c A # :2: # numbers and parameters
            1 # conditions # conditionId | c | c # :3: # also given
            2 # conditions # conditionId targetId targetValue | c u 1 | c u 2 # :3: # changed twice
            1 # observables # observableId observableFormula noiseFormula | y A* 1 # :2: # ends where
            1 # observables # observableId observableFormula noiseFormula | y erf(A) 1 # :2: # no such function
            1 # observables # observableId observableFormula noiseFormula | y z 1 | z y 1 # :2: # through itself
            1 # observables # observableId observableFormula noiseFormula noiseDistribution | y A 1 student # :2: # use one of
            1 # parameters # parameterId lowerBound upperBound nominalValue estimate | A 0 1 1 1 # :2: # no constant parameter
            1 # parameters # parameterId lowerBound upperBound nominalValue estimate | k 2 1 1 1 # :2: # hold no value
            2 # parameters # parameterId lowerBound upperBound estimate priorDistribution priorParameters | k 0 1 true gamma 1 # :2: # needs 2
            2 # parameters # parameterId lowerBound upperBound estimate objectivePriorType | k 0 1 true normal # :2: # no column of format 2
            """)
    void aMistakeInATableIsNamedWithItsLine(int version, String table, String rows, String line, String words) {
        assertRefused(new ProblemFolder(folder, version).table(table, rows), table + ".tsv" + line, words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            1 # format_version: 1 # format_version: 3 # format_version is
            1 # [model.xml] # [model.xml, model.xml] # one model
            1 # parameters.tsv # absent.tsv # no file "absent.tsv"
            1 # condition_files # conditions_files # needs `condition_files`
            2 # mapping_files # maping_files # does not belong
            2 # sbml # pysb # "pysb"
            2 # mapping_files: [mapping.tsv] # extensions: {sciml: {version: 1, required: true}} # "sciml" is not supported
            2 # [mapping.tsv] # [mapping.tsv # cannot be read as YAML
            2 # [mapping.tsv] # !!java.io.File [[mapping.tsv]] # YAML
            2 # mapping.tsv # file:mapping.tsv # is an address
            """)
    void aMistakeInTheListOfFilesIsNamed(int version, String old, String replacement, String words) {
        assertRefused(
                new ProblemFolder(folder, version).replace("problem.yaml", old, replacement), "problem.yaml:", words);
    }

    @ParameterizedTest
    @ValueSource(strings = {"../outside.tsv", "link.tsv", "absolute"})
    @DisabledOnOs(OS.WINDOWS)
    void noFileOutsideTheFolderIsRead(String name) throws IOException {
        Path inner = Files.createDirectory(folder.resolve("problem"));
        ProblemFolder files = new ProblemFolder(inner, 1);
        Path outside = Files.copy(inner.resolve("parameters.tsv"), folder.resolve("outside.tsv"));
        Files.createSymbolicLink(inner.resolve("link.tsv"), outside);
        files.replace("problem.yaml", "parameters.tsv", name.replace("absolute", outside.toString()));
        assertRefused(files, "problem.yaml:2", "is not read");
    }

    @Test
    void whatIsTooDeepOrTooLargeIsRefused() {
        String header = "observableId observableFormula noiseFormula | y ";
        assertRefused(new ProblemFolder(folder, 1).table("observables", header + "(".repeat(9999) + "A 1"), "nested");
        assertRefused(
                new ProblemFolder(folder, 1).table("observables", header + "A" + "-A".repeat(9999) + " 1"),
                "too large");
        String doubling = IntStream.range(0, 8)
                .mapToObj(i -> " | y" + i + " 1" + ("+y" + (i + 1)).repeat(20) + " 1")
                .collect(Collectors.joining());
        assertRefused(
                new ProblemFolder(folder, 1).table("observables", header + "y0 1" + doubling + " | y8 A 1"),
                "too large");
        assertRefused(new ProblemFolder(folder, 1).file("problem.yaml", "[".repeat(9999)), "YAML");
    }

    @Test
    void damagedFilesAreReadOrRefused() {
        Random random = new Random(17);
        List<String> pieces = List.of(
                "\t", "\n", "\"", ";", "-", "inf", "NaN", "(", "A", "k", "0", "1e999", ":", "[", "*a", "&a ", "#", "\0",
                "é", "");
        int refused = 0;
        for (int trial = 0; trial < 400; trial++) {
            ProblemFolder files = new ProblemFolder(folder, 2)
                    .table("conditions", "conditionId targetId targetValue | c u 2*k | d A A+1")
                    .table("experiments", "experimentId time conditionId | e -inf c | e 0 ~ | e 1 d")
                    .table(
                            "observables",
                            "observableId observableFormula noiseFormula noisePlaceholders | y log(A,2) s*y s")
                    .table(
                            "measurements",
                            "observableId experimentId time measurement noiseParameters | y e 1 1 k | y e 2 1 0.5");
            String name = List.of(
                            "problem.yaml",
                            "conditions.tsv",
                            "experiments.tsv",
                            "observables.tsv",
                            "measurements.tsv",
                            "parameters.tsv")
                    .get(trial % 6);
            StringBuilder text = new StringBuilder(files.text(name));
            int at = text.length() - 1 - random.nextInt(random.nextBoolean() ? text.length() : 18);
            files.file(
                    name,
                    text.replace(at, at + random.nextInt(3), pieces.get(random.nextInt(pieces.size())))
                            .toString());
            try {
                Petab.read(files.yaml()).dataset();
            } catch (InputException refusal) {
                assertThat(refusal).hasMessageStartingWith(folder.toString());
                refused++;
            }
        }
        assertThat(refused).isBetween(200, 390);
    }
}
