package org.costate.cli.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.costate.cli.Answer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SbmlCommandsTest {
    private static final Path MODEL = Path.of("../examples/enzyme/enzyme.xml");
    private static final Path DATA = Path.of("../examples/enzyme/enzyme.csv");

    @TempDir
    Path folder;

    @Test
    void aFitIsTheSameFromTheFileFromItsImportAndInABatch() {
        Answer direct = Answer.to("fit", MODEL, DATA, "--estimate", "Vmax,Km", "--json");
        assertThat(direct.number("parameters/Vmax/value")).isCloseTo(1.6, within(0.15));
        assertThat(Answer.to("import", MODEL, "--output", folder, "--estimate", "Vmax,Km", "--observe", "P")
                        .out())
                .startsWith("costate fit ");
        assertThat(Answer.to("fit", folder.resolve("enzyme.model"), DATA, "--json")
                        .number("cost"))
                .isEqualTo(direct.number("cost"));
        assertThat(Answer.to("batch", MODEL, DATA, "--estimate", "Vmax,Km", "--json")
                        .out())
                .contains(Double.toString(direct.number("parameters/Km/value")).substring(0, 6));
    }

    @Test
    void aSavedFitIsExportedWithItsValues() throws IOException {
        Path fit = Files.writeString(
                folder.resolve("fit.json"),
                Answer.to("fit", MODEL, DATA, "--estimate", "Vmax,Km", "--json").out());
        Path exported = Files.writeString(
                folder.resolve("fitted.sbml"),
                Answer.to("export", fit, "--format", "sbml").out());
        assertThat(Answer.to("simulate", exported, "--until", 5, "--every", 5, "--json")
                        .number("series/P/1"))
                .isCloseTo(
                        Answer.to("simulate", fit, "--until", 5, "--every", 5, "--json")
                                .number("series/P/1"),
                        within(1e-9))
                .isCloseTo(5.1, within(0.1));
    }

    @Test
    void matricesTakeAPointAndAPeriodThatOtherFormatsRefuse() throws IOException {
        Path model = Files.writeString(folder.resolve("m.model"), "input u\nx' = -u*x\nx(0) = 1\nobserve x");
        assertThat(Answer.to("export", model, "--format", "matrices").err()).contains("--at u=VALUE");
        assertThat(Answer.to("export", model, "--format", "matrices", "--at", "u=2", "--sample-period", 3, "--json")
                        .number("A/0/0"))
                .isCloseTo(Math.exp(-6), within(1e-14));
        assertThat(Answer.to("export", model, "--format", "c", "--sample-period", 3)
                        .err())
                .contains("only to --format matrices");
    }

    @Test
    void columnsSayWhatIsMeasured() throws IOException {
        Path renamed = Files.writeString(
                folder.resolve("d.csv"), Files.readString(DATA).replace("t,P", "t,product"));
        assertThat(Answer.to("fit", MODEL, renamed, "--estimate", "Km").err()).contains("--column ID=HEADER");
        assertThat(Answer.to("fit", MODEL, renamed, "--estimate", "Km", "--column", "P=product", "--json")
                        .number("points"))
                .isEqualTo(15);
        assertThat(Answer.to("inspect", MODEL, DATA).status()).isZero();
    }

    @Test
    void anImportReplacesNoEditedFile() throws IOException {
        Path edited = Files.writeString(folder.resolve("enzyme.model"), "# mine");
        assertThat(Answer.to("import", MODEL, "--output", folder).err()).contains("is there already");
        assertThat(edited).hasContent("# mine");
    }

    @Test
    void anyModelShowsWhatIsAsked() throws IOException {
        Path model = Files.writeString(
                folder.resolve("m.model"), "constant c = 3\nA[1,2] = c*t\nx' = 1\nx(0) = 0\npole = 1/x");
        Answer answer = Answer.to("simulate", model, "--until", 2, "--every", 2, "--show", "A[1,2],pole,c", "--json");
        assertThat(answer.at("series").toString()).isEqualTo("{A[1,2]=[0.0, 6.0], pole=[null, 0.5], c=[3.0, 3.0]}");
        assertThat(Answer.to("simulate", model, "--until", 2, "--show", "pol").err())
                .contains("--show pol: ", "pole");
        assertThat(Answer.to("simulate", model, "--until", 2, "--estimate", "c").status())
                .isEqualTo(2);
    }

    @Test
    void aSpeciesIsShownAsAnAmountOrAConcentration() {
        assertThat(Answer.to(
                                "simulate",
                                MODEL,
                                "--until",
                                0,
                                "--show",
                                "amount(S),concentration(S),turnover",
                                "--set",
                                "Km=10")
                        .out())
                .isEqualToNormalizingNewlines("t,amount(S),concentration(S),turnover\n0,5,10,0.25\n");
    }
}
