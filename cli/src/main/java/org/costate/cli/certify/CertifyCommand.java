package org.costate.cli.certify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.costate.cli.common.Terminal;
import org.costate.cli.common.TextTable;
import org.costate.cli.data.DataOptions;
import org.costate.cli.guaranteed.Amount;
import org.costate.cli.guaranteed.BoundData;
import org.costate.cli.guaranteed.Endings;
import org.costate.cli.guaranteed.IntegrationOptions;
import org.costate.cli.guaranteed.LimitOptions;
import org.costate.cli.guaranteed.RangedModel;
import org.costate.core.Model;
import org.costate.core.Warning;
import org.costate.core.internal.text.Numbers;
import org.costate.estimation.internal.binding.Binding;
import org.costate.interval.Box;
import org.costate.interval.Certificate;
import org.costate.interval.Certifier;
import org.costate.interval.Outcome;
import org.costate.results.internal.text.Bounds;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code costate certify}. */
@Command(
        name = "certify",
        description = "Find the global minimum of a fit's cost within the ranges, with proof.",
        mixinStandardHelpOptions = true)
public final class CertifyCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private RangedModel rangedModel;

    @Parameters(index = "1..*", paramLabel = "DATA", description = "The data files.")
    private List<String> dataFiles = new ArrayList<>();

    @Option(
            names = "--gap",
            paramLabel = "SHARE|PERCENT%",
            description = "Stop when the least cost is known to this share of it (default: 1%%).")
    private @Nullable String gap;

    @Option(names = "--json", description = "Print one JSON document.")
    private boolean json;

    @Mixin
    private IntegrationOptions integrationOptions;

    @Mixin
    private LimitOptions limitOptions;

    @Mixin
    private DataOptions dataOptions;

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(spec);
        Certifier search = new Certifier().withIntegration(integrationOptions.integration());
        if (gap != null) {
            Amount amount = Amount.parse("--gap", gap, "a share such as 0.001 or 0.1%");
            search = search.withGap(amount.percent() ? amount.number() / 100 : amount.number());
        }
        Optional<BoundData> read = limitOptions.setUp(() -> BoundData.of(
                rangedModel.load(() -> dataOptions.load(dataFiles)),
                dataOptions.load(dataFiles, rangedModel.problem()),
                Binding::forFit));
        if (read.isEmpty()) {
            return Endings.unread(terminal, json);
        }
        Model model = read.get().model();
        List<Warning> warnings =
                Endings.warn(terminal, model.warnings(), read.get().experiments());
        Certificate result = search.withLimits(limitOptions.limits(terminal))
                .certify(model, read.get().data());
        terminal.clearProgress();
        if (json) {
            Endings.json(result.outcome(), result.message(), warnings)
                    .with("tested", result.tested())
                    .with("cost", Bounds.json(result.cost()))
                    .with("best", result.best().isEmpty() ? null : result.best())
                    .with("outer", Bounds.outer(result.minimizers()))
                    .writeTo(terminal.out());
        } else {
            terminal.out().print(table(result) + Endings.text(result.outcome(), result.message()));
        }
        return Endings.exit(terminal, result.outcome());
    }

    private static String table(Certificate result) {
        if (result.outcome() == Outcome.INCONSISTENT) {
            return "";
        }
        TextTable table = new TextTable("lrl", "parameter", "best", "every global minimizer lies in");
        Box hull = result.minimizers().outerHull();
        for (String name : hull.names()) {
            Double best = result.best().get(name);
            table.add(name, best == null ? "" : Numbers.rounded(best, 7), Bounds.text(hull.side(name)));
        }
        return table + "\nThe least cost lies in " + Bounds.text(result.cost()) + ", after " + result.tested()
                + " boxes.\n\n";
    }
}
