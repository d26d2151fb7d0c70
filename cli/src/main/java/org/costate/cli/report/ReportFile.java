package org.costate.cli.report;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.costate.cli.common.Terminal;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.results.internal.page.Document;
import org.costate.results.internal.page.Page;
import org.costate.results.internal.text.OutputFile;
import org.costate.results.internal.text.ShellWords;
import org.jspecify.annotations.Nullable;

/** Where a page goes, and the run that it tells of. */
record ReportFile(OutputFile output, List<Path> inputs, List<String> arguments, String title) {
    static OutputFile check(Path file, List<Path> inputs) {
        OutputFile output = OutputFile.of("--report", file, inputs);
        // In `--report a.csv b.csv` the page's name was forgotten, and a.csv is not known as an input.
        if (Files.isRegularFile(file) && !file.toString().matches("(?is).*\\.html?")) {
            throw new InputException(
                    "--report " + file + ": this file exists and is no report; give a name that ends in .html");
        }
        return output;
    }

    /** Sends off what was printed first, so that no failure from here on can lose it. */
    static ReportFile open(Path file, List<Path> inputs, @Nullable Terminal terminal, String title) {
        Objects.requireNonNull(terminal, "the command did not call prepare")
                .out()
                .flush();
        return new ReportFile(check(file, inputs), inputs, terminal.arguments(), title);
    }

    void write(Page page, Model model) {
        page.section("Model and command");
        page.code(model.text().stripTrailing());
        page.paragraph("Run in the same folder, this command reproduces the report:");
        page.code(ShellWords.command(arguments));
        String subject = inputs.stream()
                .filter(Files::exists)
                .limit(6)
                .map(path -> String.valueOf(path.getFileName()))
                .collect(Collectors.joining(", "));
        String html = Document.of(page, inputs.size() > 6 ? subject + ", …" : subject, title);
        output.write(out -> out.write(html));
    }
}
