package org.costate.cli.thermal;

import java.util.concurrent.Callable;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.Terminal;
import org.costate.cli.common.TextTable;
import org.costate.thermal.Network;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code costate thermal catalogue}. */
@Command(name = "catalogue", description = "List the networks that come with Costate, or print one as a file to edit.")
final class CatalogueCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Parameters(arity = "0..1", paramLabel = "NAME", description = "The network to print.")
    private @Nullable String name;

    @Override
    public Integer call() {
        Terminal.of(command)
                .out()
                .print(name == null ? listing() : Network.catalogue(name).text());
        return ExitStatus.DONE;
    }

    private static String listing() {
        TextTable table = new TextTable("ll", "network", "has");
        for (String known : Network.catalogueNames()) {
            String comment = Network.catalogue(known)
                    .text()
                    .lines()
                    .filter(line -> line.startsWith("#"))
                    .findFirst()
                    .orElse("#");
            table.add(known, comment.substring(1).strip());
        }
        return table.toString();
    }
}
