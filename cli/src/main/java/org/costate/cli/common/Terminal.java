package org.costate.cli.common;

import java.io.PrintWriter;
import java.util.List;
import org.costate.core.Warning;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Where a command talks to its user.
 *
 * @param out for results
 * @param err for progress, warnings and errors
 * @param arguments the command line as typed
 */
public record Terminal(PrintWriter out, PrintWriter err, List<String> arguments) {
    private static final String CLEAR_LINE = "\r\u001b[K";

    /** Returns the terminal of a running command. */
    public static Terminal of(CommandSpec command) {
        CommandLine line = command.root().commandLine();
        return new Terminal(line.getOut(), line.getErr(), line.getParseResult().originalArgs());
    }

    /** Replaces the control characters in a user's text, which a terminal would obey. */
    public static String printable(String text) {
        return text.replaceAll("[\\p{Cc}&&[^\\n\\t]]", "?");
    }

    public void warn(Warning warning) {
        tell("warning: " + warning.message());
    }

    public void warn(List<Warning> warnings) {
        warnings.forEach(this::warn);
    }

    public void error(String message) {
        tell("error: " + message);
    }

    private void tell(String message) {
        clearProgress();
        err.println(printable(message));
        err.flush();
    }

    /** Shows a line that the next one replaces, if a person is watching; a pipe gets nothing. */
    public void progress(String line) {
        if (isInteractive()) {
            err.print(CLEAR_LINE + printable(line));
            err.flush();
        }
    }

    public void clearProgress() {
        progress("");
    }

    /** Java cannot tell whether standard error is a terminal, so the launcher says. */
    public boolean isInteractive() {
        return Boolean.getBoolean("costate.terminal");
    }
}
