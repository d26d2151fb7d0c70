package org.costate.cli.guaranteed;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.costate.cli.common.Csv;
import org.costate.interval.Box;
import org.costate.interval.Interval;
import org.costate.interval.Paving;
import org.costate.interval.Precision;
import org.costate.results.internal.text.OutputFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the commands that make a paving. */
public final class PavingOptions {
    /** Rises when a column changes its meaning. Columns may be added without that. */
    private static final String FORMAT_VERSION = "1";

    @Option(
            names = "--precision",
            paramLabel = "WIDTH|PERCENT%",
            description = "Cut boxes until they are narrower than a width, or a share of each range (default: 1%%).")
    private @Nullable String precision;

    @Option(names = "--paving", paramLabel = "FILE.csv", description = "Save the boxes, each with its label.")
    private @Nullable Path file;

    /** Returns the precision, if one was given. */
    public Optional<Precision> precision() {
        return Optional.ofNullable(precision)
                .map(text -> Amount.parse("--precision", text, "a width such as 0.01, or a share such as 0.5%"))
                .map(amount ->
                        amount.percent() ? Precision.percent(amount.number()) : Precision.width(amount.number()));
    }

    /** Checks the file for the boxes, if one was named, against the files that the command reads. */
    public Optional<OutputFile> output(List<Path> inputs) {
        return Optional.ofNullable(file).map(path -> OutputFile.of("--paving", path, inputs));
    }

    /**
     * Writes a row for each box: its label, the number of its component, its bounds, and the format's version. These read back as the very
     * doubles that were proved, because rounding an inner box outward would claim more than that.
     */
    public static void write(Writer out, List<String> names, List<Paving> components) throws IOException {
        List<String> header = new ArrayList<>(List.of("label", "component"));
        names.forEach(name -> header.addAll(List.of(Csv.text(name + " lower"), Csv.text(name + " upper"))));
        header.add("formatVersion");
        out.write(Csv.line(header));
        for (int index = 0; index < components.size(); index++) {
            write(out, "inner", index + 1, components.get(index).inner());
            write(out, "undecided", index + 1, components.get(index).undecided());
        }
    }

    private static void write(Writer out, String label, int component, List<Box> boxes) throws IOException {
        for (Box box : boxes) {
            List<String> cells = new ArrayList<>(List.of(label, Integer.toString(component)));
            for (Interval side : box.sides()) {
                cells.add(Csv.number(side.lower()));
                cells.add(Csv.number(side.upper()));
            }
            cells.add(FORMAT_VERSION);
            out.write(Csv.line(cells));
        }
    }
}
