package org.costate.cli.thermal;

import picocli.CommandLine.Command;

/** {@code costate thermal}, which only holds its commands. */
@Command(
        name = "thermal",
        description = "Find a building's heat loss, capacities and time constants from its logs.",
        subcommands = {
            ThermalFitCommand.class,
            ThermalSampleCommand.class,
            CompareCommand.class,
            ModelCommand.class,
            CatalogueCommand.class
        })
public final class ThermalCommand {}
