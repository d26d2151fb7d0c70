package org.costate.cli.enclose;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.costate.cli.common.Terminal;
import org.costate.cli.common.TextTable;
import org.costate.cli.data.DataOptions;
import org.costate.cli.guaranteed.BoundData;
import org.costate.cli.guaranteed.Endings;
import org.costate.cli.guaranteed.IntegrationOptions;
import org.costate.cli.guaranteed.LimitOptions;
import org.costate.cli.guaranteed.RangedModel;
import org.costate.cli.report.ReportOption;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Warning;
import org.costate.core.internal.text.Numbers;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.Calendar;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.interval.StateEstimator;
import org.costate.interval.Tube;
import org.costate.results.internal.json.Json;
import org.costate.results.internal.text.Bounds;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code costate enclose}. */
@Command(
        name = "enclose",
        description = "Bound the states for all parameters and initial values in their ranges, with proof.",
        mixinStandardHelpOptions = true)
public final class EncloseCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private RangedModel rangedModel;

    @Parameters(index = "1..*", paramLabel = "DATA", description = "Inputs, and measurements that narrow the bounds.")
    private List<String> dataFiles = new ArrayList<>();

    @Option(names = "--smooth", description = "Use the later measurements too.")
    private boolean smooth;

    @Option(names = "--json", description = "Print one JSON document.")
    private boolean json;

    @Mixin
    private InstantOptions instantOptions;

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
        StateEstimator estimator =
                new StateEstimator().withSmoothing(smooth).withIntegration(integrationOptions.integration());
        report.prepare(terminal, rangedModel.inputs(dataOptions.paths(dataFiles)));
        Optional<BoundData> read = limitOptions.setUp(() -> BoundData.of(
                rangedModel.load(() -> dataOptions.load(dataFiles)),
                dataOptions.load(dataFiles, rangedModel.problem()),
                Binding::forSimulation));
        if (read.isEmpty()) {
            return Endings.unread(terminal, json);
        }
        Model model = read.get().model();
        Dataset data = read.get().data();

        List<Measurements> experiments = read.get().experiments();
        List<Warning> warnings = Endings.warn(terminal, model, experiments);
        Optional<double[]> times = instantOptions.instants(experiments.get(0));
        estimator = estimator.withLimits(limitOptions.limits(terminal));
        Tube tube = times.isPresent() ? estimator.enclose(model, data, times.get()) : estimator.enclose(model, data);
        terminal.clearProgress();
        if (json) {
            Json series = Json.object();
            tube.states()
                    .forEach(state -> series.with(
                            state, tube.series(state).stream().map(Bounds::json).toList()));
            Endings.json(tube.outcome(), tube.message(), warnings)
                    .with("time", tube.times())
                    .with("series", series)
                    .writeTo(terminal.out());
        } else {
            terminal.out()
                    .print(table(tube, experiments.get(0).calendar()) + Endings.text(tube.outcome(), tube.message()));
        }
        int status = Endings.exit(terminal, tube.outcome());
        report.tube(model, experiments.get(0), tube, warnings);
        return status;
    }

    /** A date is rounded to the millisecond. If that moves any, the bounds are given for t, and the dates as a guide. */
    private static String table(Tube tube, @Nullable Calendar calendar) {
        Map<String, DoubleFunction<String>> instants = new LinkedHashMap<>();
        if (calendar != null && tube.times().stream().allMatch(time -> Bounds.holdAtDate(time, calendar))) {
            instants.put("date", calendar::format);
        } else {
            instants.put("t", Numbers::exact);
            if (calendar != null) {
                instants.put("date (rounded)", calendar::format);
            }
        }
        TextTable table = new TextTable(
                "r".repeat(instants.size()) + "l".repeat(tube.states().size()),
                Stream.concat(instants.keySet().stream(), tube.states().stream())
                        .toArray(String[]::new));
        for (int index = 0; index < tube.times().size(); index++) {
            double time = tube.times().get(index);
            table.add(Stream.concat(
                            instants.values().stream().map(column -> column.apply(time)),
                            tube.boxes().get(index).sides().stream().map(Bounds::text))
                    .toArray(String[]::new));
        }
        return tube.times().isEmpty() ? "" : table + "\n";
    }
}
