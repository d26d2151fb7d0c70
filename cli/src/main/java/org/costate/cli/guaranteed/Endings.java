package org.costate.cli.guaranteed;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.Terminal;
import org.costate.core.Model;
import org.costate.core.Warning;
import org.costate.core.internal.model.CompiledModel;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.interval.Outcome;
import org.costate.interval.internal.problem.Caveats;
import org.costate.results.internal.json.FitDocument;
import org.costate.results.internal.json.Json;

/** How the commands with guaranteed results tell the way that they ended. */
public final class Endings {
    private Endings() {}

    /** Starts a JSON document. */
    public static Json json(Outcome outcome, String message, List<Warning> warnings) {
        return Json.object()
                .with("formatVersion", FitDocument.FORMAT_VERSION)
                .with("status", word(outcome))
                .with("message", message)
                .with("warnings", Json.warnings(warnings));
    }

    /** Returns the last line of a text. */
    public static String text(Outcome outcome, String message) {
        return Terminal.printable(word(outcome) + ": " + message + ".") + "\n";
    }

    /** Returns and shows what looked doubtful in a model and its data. */
    public static List<Warning> warn(Terminal terminal, Model model, List<Measurements> experiments) {
        Stream<Warning> ofModel = Stream.concat(
                model.warnings().stream(),
                experiments.isEmpty()
                        ? Stream.empty()
                        : Caveats.of(CompiledModel.of(model).definition()).stream());
        return warn(terminal, ofModel.toList(), experiments);
    }

    /** Returns and shows some warnings about a model, and those about its data. */
    public static List<Warning> warn(Terminal terminal, List<Warning> ofModel, List<Measurements> experiments) {
        List<Warning> warnings = Stream.concat(
                        ofModel.stream(), experiments.stream().flatMap(data -> data.warnings().stream()))
                .distinct()
                .toList();
        terminal.warn(warnings);
        return warnings;
    }

    /** Says that the time ran out before anything was bounded, and returns the exit status. */
    public static int unread(Terminal terminal, boolean json) {
        String message = "the time ran out while the model and the data were being read; raise --time-limit";
        if (json) {
            json(Outcome.STOPPED, message, List.of()).writeTo(terminal.out());
        } else {
            terminal.out().print(text(Outcome.STOPPED, message));
        }
        return exit(terminal, Outcome.STOPPED);
    }

    /** Flushes the result, and returns the exit status. */
    public static int exit(Terminal terminal, Outcome outcome) {
        terminal.out().flush();
        return outcome == Outcome.STOPPED ? ExitStatus.UNFINISHED : ExitStatus.DONE;
    }

    private static String word(Outcome outcome) {
        return outcome.name().toLowerCase(Locale.ROOT);
    }
}
