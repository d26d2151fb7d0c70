package org.costate.cli.bench;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.costate.cli.common.Choices;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.RunOptions;
import org.costate.cli.common.Terminal;
import org.costate.cli.fit.ProblemOptions;
import org.costate.core.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code costate bench}. */
@Command(
        name = "bench",
        description = "Time a model's cost, gradient, Jacobian and fit with JMH, always on one thread.")
public final class BenchCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Mixin
    private ProblemOptions problemOptions;

    @Option(
            names = "--only",
            paramLabel = "NAME",
            split = ",",
            description = "Time only these of cost, gradient, jacobian and fit.")
    private List<String> only = new ArrayList<>();

    @Option(names = "--json", description = "Print one JSON document in place of the text.")
    private boolean json;

    @Mixin
    private RunOptions run;

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(command);
        Set<TimedOperation> wanted = wanted();
        if (command.commandLine().getParseResult().hasMatchedOption("--threads") && run.threads() != 1) {
            throw new InputException("--threads is " + run.threads() + ", but bench times one thread; leave it out");
        }
        Timings timings = new Measuring(problemOptions.problem(problemOptions.model()), run, terminal).time(wanted);
        if (json) {
            timings.json().writeTo(terminal.out());
        } else {
            terminal.out().print(timings.text());
        }
        terminal.out().flush();
        terminal.warn(timings.warnings());
        return timings.times().keySet().equals(wanted) ? ExitStatus.DONE : ExitStatus.UNFINISHED;
    }

    private Set<TimedOperation> wanted() {
        Set<TimedOperation> wanted = EnumSet.noneOf(TimedOperation.class);
        only.forEach(name -> wanted.add(Choices.parse("--only", name, List.of(TimedOperation.values()))));
        return wanted.isEmpty() ? EnumSet.allOf(TimedOperation.class) : wanted;
    }
}
