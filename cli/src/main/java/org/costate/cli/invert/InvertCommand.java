package org.costate.cli.invert;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.costate.cli.common.Terminal;
import org.costate.cli.data.DataOptions;
import org.costate.cli.guaranteed.BoundData;
import org.costate.cli.guaranteed.Endings;
import org.costate.cli.guaranteed.IntegrationOptions;
import org.costate.cli.guaranteed.LimitOptions;
import org.costate.cli.guaranteed.PavingOptions;
import org.costate.cli.guaranteed.RangedModel;
import org.costate.cli.report.ReportOption;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Warning;
import org.costate.estimation.internal.binding.Binding;
import org.costate.interval.Inversion;
import org.costate.interval.Sivia;
import org.costate.results.internal.text.OutputFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code costate invert}. */
@Command(
        name = "invert",
        description = "Find all parameter values that agree with the data, with proof.",
        mixinStandardHelpOptions = true)
public final class InvertCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private RangedModel rangedModel;

    @Parameters(index = "1..*", paramLabel = "DATA", description = "The data files.")
    private List<String> dataFiles = new ArrayList<>();

    @Option(names = "--outliers", paramLabel = "Q", description = "Tolerate up to Q bad measurements (default: 0).")
    private int outliers;

    @Option(
            names = "--hull",
            description =
                    "Seek only the smallest box around the solutions, to a share of its own width (default: 2%%).")
    private boolean hull;

    @Option(names = "--json", description = "Print one JSON document.")
    private boolean json;

    @Mixin
    private PavingOptions pavingOptions;

    @Mixin
    private IntegrationOptions integrationOptions;

    @Mixin
    private LimitOptions limitOptions;

    @Mixin
    private ReportOption report;

    @Mixin
    private DataOptions dataOptions;

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(spec);
        Sivia usual = new Sivia().withOutliers(outliers).withIntegration(integrationOptions.integration());
        Sivia search = pavingOptions.precision().map(usual::withPrecision).orElse(usual);
        List<Path> inputs = rangedModel.inputs(dataOptions.paths(dataFiles));
        Optional<OutputFile> output = pavingOptions.output(inputs);
        report.prepare(terminal, inputs);
        Optional<BoundData> read = limitOptions.setUp(() -> BoundData.of(
                rangedModel.load(() -> dataOptions.load(dataFiles)),
                dataOptions.load(dataFiles, rangedModel.problem()),
                Binding::forFit));
        if (read.isEmpty()) {
            return Endings.unread(terminal, json);
        }
        Model model = read.get().model();
        Dataset data = read.get().data();

        List<Warning> warnings = Endings.warn(terminal, model, read.get().experiments());
        search = search.withLimits(limitOptions.limits(terminal));
        Inversion result = hull ? search.hull(model, data) : search.invert(model, data);
        terminal.clearProgress();
        if (json) {
            InversionOutput.json(result, warnings).writeTo(terminal.out());
        } else {
            terminal.out().print(InversionOutput.text(result));
        }
        int status = Endings.exit(terminal, result.outcome());
        output.ifPresent(file ->
                file.write(out -> PavingOptions.write(out, result.paving().names(), result.components())));
        report.inversion(model, result, warnings);
        return status;
    }
}
