package org.costate.cli.common;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.costate.cli.common.Listed.Under;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.internal.table.Experiment;
import org.costate.core.internal.table.Experiments;
import org.costate.core.internal.table.Headers;
import org.costate.core.internal.text.TextFiles;
import org.costate.exchange.internal.sbml.SbmlReader;
import org.costate.exchange.internal.translation.SbmlText;
import org.costate.symbolic.Formulas;
import picocli.CommandLine.Option;

/** The options that say what an SBML file leaves unsaid: what is unknown, and what is measured. */
@Listed(Under.EXCHANGE)
public final class SbmlOptions {
    @Option(
            names = "--estimate",
            paramLabel = "ID",
            split = ",",
            description = "SBML: the parameters and initial values to estimate.")
    private List<String> estimated = new ArrayList<>();

    @Option(
            names = "--observe",
            paramLabel = "ID",
            split = ",",
            description = "SBML: what the data measures (default: its columns that are ids).")
    private List<String> observed = new ArrayList<>();

    /** Returns the translation of a file, or nothing if it is no SBML. The data is read only if its columns are needed. */
    public Optional<SbmlText> translate(Path file, Supplier<Dataset> data) {
        if (!SbmlText.isSbml(file) || isModelText(file)) {
            if (!estimated.isEmpty() || !observed.isEmpty()) {
                throw new InputException("--estimate and --observe are for an SBML file, and " + file
                        + " says itself what is unknown and what is measured; leave them out");
            }
            return Optional.empty();
        }
        SbmlText text = new SbmlText(
                SbmlReader.read(file), estimated.stream().map(String::strip).toList());
        if (observed.isEmpty()) {
            Set<String> columns = columnsOf(data.get());
            text.observe(text.measurable().stream().filter(columns::contains).toList());
        } else {
            text.observe(observed.stream().map(String::strip).toList());
        }
        return Optional.of(text);
    }

    /** Returns the model of a file, or nothing if it is no SBML. */
    public Optional<Model> compile(Path file, Supplier<Dataset> data) {
        return translate(file, data)
                .map(text ->
                        Formulas.compile(file.toString(), text.translation().text()));
    }

    /** A model text may have any name, and never begins as XML does. */
    private static boolean isModelText(Path file) {
        return Files.isRegularFile(file) && !TextFiles.read(file).stripLeading().startsWith("<");
    }

    private static Set<String> columnsOf(Dataset data) {
        Set<String> names = new HashSet<>();
        for (Experiment experiment : Experiments.in(data)) {
            names.addAll(experiment.columns().keySet());
            experiment
                    .tables()
                    .forEach(table -> table.columns()
                            .forEach(column -> names.add(
                                    Headers.withoutUnit(column.header()).strip())));
        }
        names.removeIf(name -> name.equals("t") || name.equalsIgnoreCase("time"));
        return names;
    }
}
