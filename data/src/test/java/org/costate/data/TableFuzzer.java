package org.costate.data;

import java.io.ByteArrayInputStream;
import java.time.ZoneId;
import java.util.List;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Experiments;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.table.Table;
import org.costate.data.internal.ReadLimits;
import org.costate.data.internal.ReadRequest;
import org.costate.data.internal.TableFiles;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.Measurements;

/** The target for Jazzer: any bytes are either bound to sound series, or refused with an input error. */
public final class TableFuzzer {
    private static final ReadLimits LIMITS = new ReadLimits(100_000, 200, 10_000, 2_000_000, 8_000_000);
    private static final List<ModelDefinition> MODELS = List.of(
            Fixtures.model("u", "y").withFirsts("y").definition(),
            Fixtures.model("", "y").inHours().startingAt(0).definition(),
            Fixtures.model("u", "y").stateless(true).definition(),
            Fixtures.model("", "y").stateless(false).definition());
    private static final List<ReadOptions> OPTIONS = List.of(
            ReadOptions.defaults(),
            ReadOptions.defaults().withZone(ZoneId.of("Europe/Paris")),
            ReadOptions.defaults().withMissing("-999", "x").withDecimalMark(','),
            ReadOptions.defaults().withHeaderLine(2).withDateOrder(ReadOptions.DateOrder.MDY),
            ReadOptions.defaults().withHeaderLine(0).withSeparator(' '));

    private TableFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
        ReadOptions options = OPTIONS.get(Math.max(0, bytes.length % 8 - 3));
        attempt(() -> {
            Table table = TableFiles.read(new ByteArrayInputStream(bytes), new ReadRequest("y", "y", options, LIMITS))
                    .table();
            Dataset data = Experiments.of(List.of(table));
            for (ModelDefinition model : MODELS) {
                attempt(() -> Binding.forFit(model, data).forEach(TableFuzzer::check));
            }
            attempt(() ->
                    Binding.forSimulation(MODELS.get(1), data.groupedBy("g")).forEach(TableFuzzer::check));
            attempt(() ->
                    Binding.forFit(MODELS.get(0), data.from(1).to("2024-10-27")).forEach(TableFuzzer::check));
        });
    }

    private static void attempt(Runnable step) {
        try {
            step.run();
        } catch (InputException refusal) {
            require(refusal.getMessage().length() < 5000);
        }
    }

    private static void check(Measurements bound) {
        require(bound.start() <= bound.end());
        for (Series input : bound.inputs()) {
            check(input, true);
            require(input.times()[0] <= bound.start() && bound.end() <= input.times()[input.size() - 1]);
        }
        bound.observed().forEach(series -> check(series, false));
        if (bound.calendar() != null && bound.rowTimes() == null) {
            require(!bound.calendar().format(bound.end()).isEmpty());
        }
    }

    private static void check(Series series, boolean distinct) {
        double[] times = series.times();
        for (int i = 0; i < times.length; i++) {
            require(Double.isFinite(times[i]) && Double.isFinite(series.values()[i]));
            require(i == 0 || times[i - 1] < times[i] || (!distinct && times[i - 1] == times[i]));
        }
    }

    private static void require(boolean condition) {
        if (!condition) {
            throw new AssertionError("The series or the message is not sound");
        }
    }
}
