package org.costate.cli;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.Interruption;
import org.costate.cli.common.NumberOptions;
import org.costate.cli.common.RunOptions;
import org.costate.cli.common.Terminal;
import org.costate.core.InputException;
import org.costate.core.ModelFailureException;
import org.costate.core.internal.text.Setting;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** Runs a command, and turns whatever goes wrong into a message and an exit status. */
@Command(
        name = "costate",
        description = "Finds the parameters of differential equations from measurements.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        usageHelpWidth = 100,
        sortOptions = false,
        commandListHeading = "%nCommands:%n",
        exitCodeListHeading = "%nExit status:%n",
        exitCodeList = {
            "0:done",
            "1:did not converge or finish; the best result is still printed",
            "2:bad input or usage"
        })
public final class Main {
    /** Each is the class {@code name.NameCommand} under this package. Only the one that runs is loaded. */
    private static final List<String> COMMANDS = List.of(
            "fit",
            "calibrate",
            "simulate",
            "validate",
            "profile",
            "sample",
            "gradient",
            "derive",
            "inspect",
            "enclose",
            "invert",
            "certify",
            "image",
            "thermal",
            "batch",
            "import",
            "export",
            "bench",
            "completion");

    /** The commands that have another package than that of their name, since Java reserves the word import. */
    private static final Map<String, String> PACKAGES = Map.of("import", "exchange", "export", "exchange");

    private Main() {}

    public static void main(String[] arguments) {
        Interruption.watch();
        RunOptions.countFromProcessStart();
        int status = ExitStatus.UNFINISHED;
        try {
            status = run(writer(FileDescriptor.out), writer(FileDescriptor.err), arguments);
        } finally {
            Interruption.finish(status);
        }
        System.exit(status);
    }

    /** {@code System.out} would hide a full disk, and encode by the locale. */
    private static PrintWriter writer(FileDescriptor descriptor) {
        return new PrintWriter(
                new BufferedWriter(new OutputStreamWriter(new FileOutputStream(descriptor), StandardCharsets.UTF_8)));
    }

    /** Runs a command line, and returns its exit status. */
    public static int run(PrintWriter out, PrintWriter err, String... arguments) {
        Setting.install(new OptionWording());
        Terminal terminal = new Terminal(out, err, List.of(arguments));
        int status;
        try {
            status = commandLine(terminal).execute(arguments);
        } catch (OutOfMemoryError exhausted) {
            terminal.error("out of memory; give Java more, as in COSTATE_JAVA_OPTIONS=-Xmx4g, or use less data");
            status = ExitStatus.UNFINISHED;
        }
        if (out.checkError()) {
            terminal.error("the result could not be written in full; is the disk full, or the pipe closed?");
            status = Math.max(status, ExitStatus.UNFINISHED);
        }
        err.flush();
        return status;
    }

    static CommandLine commandLine(Terminal terminal) {
        CommandLine line = new CommandLine(new Main());
        List<String> arguments = terminal.arguments();
        boolean named = !arguments.isEmpty()
                && COMMANDS.contains(arguments.get(0))
                && !arguments.get(0).equals("completion");
        for (String name : named ? arguments.subList(0, 1) : COMMANDS) {
            line.addSubcommand(name, commandClass(name));
        }
        NumberOptions.register(line);
        return line.setOut(terminal.out())
                .setErr(terminal.err())
                .setHelpFactory(HelpPage::new)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((mistake, ignored) -> misuse(terminal, mistake))
                .setExecutionExceptionHandler((failure, command, parsed) -> fail(terminal, failure));
    }

    private static Class<?> commandClass(String name) {
        String simpleName = Character.toUpperCase(name.charAt(0)) + name.substring(1) + "Command";
        try {
            return Class.forName(
                    Main.class.getPackageName() + "." + PACKAGES.getOrDefault(name, name) + "." + simpleName);
        } catch (ClassNotFoundException absent) {
            throw new LinkageError("the command " + name + " is missing from this build", absent);
        }
    }

    private static int misuse(Terminal terminal, ParameterException mistake) {
        CommandLine line = mistake.getCommandLine();
        if (terminal.arguments().isEmpty()) {
            line.usage(terminal.err());
            return ExitStatus.BAD_INPUT;
        }
        terminal.error(String.valueOf(mistake.getMessage()));
        CommandLine.UnmatchedArgumentException.printSuggestions(mistake, terminal.err());
        terminal.err().println("See `" + line.getCommandSpec().qualifiedName() + " --help`.");
        return ExitStatus.BAD_INPUT;
    }

    private static int fail(Terminal terminal, Exception failure) {
        if (failure instanceof InputException || failure instanceof ModelFailureException) {
            terminal.error(String.valueOf(failure.getMessage()));
            return ExitStatus.BAD_INPUT;
        }
        if (failure instanceof UncheckedIOException || failure instanceof IOException) {
            terminal.error(String.valueOf(failure.getMessage()));
            return ExitStatus.UNFINISHED;
        }
        terminal.error("a fault in Costate itself: " + failure + "; set COSTATE_TRACE=1 to see where");
        if (System.getenv("COSTATE_TRACE") != null) {
            failure.printStackTrace(terminal.err());
        }
        return ExitStatus.UNFINISHED;
    }

    /** Reads the version from the jar's manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "costate "
                        + Objects.requireNonNullElse(
                                Main.class.getPackage().getImplementationVersion(), "(not packaged)")
            };
        }
    }
}
