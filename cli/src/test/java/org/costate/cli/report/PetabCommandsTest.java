package org.costate.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.costate.cli.Answer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Takes the example of a PEtab problem through the commands. */
class PetabCommandsTest {
    @TempDir
    Path folder;

    private Path problem;

    @BeforeEach
    void copyTheExample() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("..", "examples", "receptor"))) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(file.getFileName()));
            }
        }
        problem = folder.resolve("problem.yaml");
    }

    @Test
    void theWrittenParameterTableAndTheImportBothGiveTheFitsLikelihood() throws IOException {
        Path fitted = folder.resolve("fitted.tsv");
        Answer fit = Answer.to("fit", problem, "--set", "basal=0.011", "--parameter-table", fitted, "--json");
        double likelihood = fit.number("negativeLogLikelihood");
        Files.writeString(problem, Files.readString(problem).replace("parameters.tsv", "fitted.tsv"));
        assertThat(Answer.to("gradient", problem, "--json").number("negativeLogLikelihood"))
                .isCloseTo(likelihood, within(1e-6));

        String command = Answer.to("import", problem, "--output", folder.resolve("text"))
                .out()
                .strip();
        String[] words = (command.replace("costate fit", "gradient").replace("'", "") + " --json").split(" ");
        assertThat(Answer.to((Object[]) words).number("negativeLogLikelihood")).isCloseTo(likelihood, within(1e-6));
    }

    @Test
    void noFileOfTheProblemIsReplacedAndNoOptionIgnored() {
        assertThat(Answer.to("fit", problem, "--parameter-table", folder.resolve("parameters.tsv"))
                        .err())
                .contains("is an input");
        assertThat(Answer.to("fit", problem, folder.resolve("measurements.tsv")).err())
                .contains("lists its own data");
        assertThat(Answer.to("gradient", problem, "--missing", "0").err()).contains("lists its own data");
        assertThat(Answer.to("simulate", problem, "--to", "4").err()).contains("takes no --from, --to");
    }

    @Test
    void theReportOfManyConditionsDrawsEachMeasuredSeriesAndTheFinalCosts() throws IOException {
        StringBuilder conditions = new StringBuilder("conditionId\tligand\tk_in\n");
        StringBuilder measurements =
                new StringBuilder("observableId\tsimulationConditionId\ttime\tmeasurement\tobservableParameters\n");
        for (int dose = 1; dose <= 30; dose++) {
            conditions.append("d" + dose + "\t" + dose / 10.0 + "\tk_in_wild\n");
            measurements.append((dose > 10 ? "surface" : "active") + "\td" + dose + "\t5\t0.5\t"
                    + (dose > 10 ? "" : "gel1") + "\n");
        }
        Files.writeString(folder.resolve("conditions.tsv"), conditions);
        Files.writeString(folder.resolve("measurements.tsv"), measurements);
        Reported page = Reported.of(folder.resolve("r.html"), "fit", problem, "--starts", "3", "--max-iterations", "3");
        assertThat(page.html())
                .contains(
                        "<summary>active, in 10 experiments",
                        "<summary>surface, in 20 experiments",
                        "Final costs of the starts");
        assertThat(page.html()).contains("aria-label=\"surface@d30\"").doesNotContain("surface@d10");
        assertThat(page.out()).contains("surface@d30").doesNotContain("surface@d10");
    }
}
