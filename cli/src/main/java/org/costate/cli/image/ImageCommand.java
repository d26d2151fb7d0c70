package org.costate.cli.image;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.costate.cli.common.Terminal;
import org.costate.cli.common.TextTable;
import org.costate.cli.guaranteed.Endings;
import org.costate.cli.guaranteed.LimitOptions;
import org.costate.cli.guaranteed.PavingOptions;
import org.costate.cli.guaranteed.RangedModel;
import org.costate.cli.report.ReportOption;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Warning;
import org.costate.interval.Box;
import org.costate.interval.Image;
import org.costate.interval.ImageSp;
import org.costate.interval.Paving;
import org.costate.results.internal.text.Bounds;
import org.costate.results.internal.text.OutputFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code costate image}. */
@Command(
        name = "image",
        description = "Cover all values that the reports take on the parameters' ranges.",
        mixinStandardHelpOptions = true)
public final class ImageCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private RangedModel rangedModel;

    @Option(names = "--json", description = "Print one JSON document.")
    private boolean json;

    @Mixin
    private PavingOptions pavingOptions;

    @Mixin
    private LimitOptions limitOptions;

    @Mixin
    private ReportOption report;

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(spec);
        ImageSp method =
                pavingOptions.precision().map(new ImageSp()::withPrecision).orElseGet(ImageSp::new);
        List<Path> inputs = rangedModel.inputs(List.of());
        Optional<OutputFile> output = pavingOptions.output(inputs);
        report.prepare(terminal, inputs);
        Optional<Model> read = limitOptions.setUp(() -> rangedModel.load(Dataset::empty));
        if (read.isEmpty()) {
            return Endings.unread(terminal, json);
        }
        Model model = read.get();
        List<Warning> warnings = Endings.warn(terminal, model, List.of());
        Image image = method.withLimits(limitOptions.limits(terminal)).image(model);
        terminal.clearProgress();
        Paving paving = image.paving();
        if (json) {
            Endings.json(image.outcome(), image.message(), warnings)
                    .with("outer", Bounds.outer(paving))
                    .writeTo(terminal.out());
        } else {
            terminal.out().print(text(paving) + Endings.text(image.outcome(), image.message()));
        }
        int status = Endings.exit(terminal, image.outcome());
        output.ifPresent(file -> file.write(out -> PavingOptions.write(out, paving.names(), List.of(paving))));
        report.image(model, image, warnings);
        return status;
    }

    private static String text(Paving paving) {
        TextTable table = new TextTable("ll", "report", "every value lies in");
        Box hull = paving.outerHull();
        paving.names().forEach(name -> table.add(name, Bounds.text(hull.side(name))));
        return table + "\n" + paving.outer().size() + " boxes of volume " + Bounds.outerVolume(paving)
                + " cover the image.\n\n";
    }
}
