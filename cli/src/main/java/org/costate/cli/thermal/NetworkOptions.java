package org.costate.cli.thermal;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.costate.cli.common.Choices;
import org.costate.cli.common.ModelOptions;
import org.costate.core.InputException;
import org.costate.core.Stepping;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.TextFiles;
import org.costate.thermal.Initial;
import org.costate.thermal.Network;
import org.costate.thermal.ThermalOptions;
import org.costate.thermal.internal.Catalogue;
import picocli.CommandLine.Option;

/** The options that say how a network becomes a model. */
public final class NetworkOptions {
    @Option(
            names = "--initial",
            paramLabel = "HOW",
            description = "Where unmeasured nodes start: estimate (default), steady, indoor or outdoor.")
    private String initial = Initial.ESTIMATE.toString();

    @Option(
            names = "--stochastic",
            description = "Put noise on the nodes, and fit by a Kalman filter's likelihood. Best for measured data.")
    private boolean stochastic;

    @Option(names = "--aperture", description = "solar is an irradiance in W/m2; estimate its aperture.")
    private boolean aperture;

    @Option(
            names = "--unit",
            paramLabel = "NAME=UNIT",
            description =
                    "The unit of a column or of t, such as heating=kW or t=h (default: from the header, else SI). Repeatable.")
    private List<String> units = new ArrayList<>();

    @Option(
            names = "--hold",
            paramLabel = "NAME",
            description = "This input keeps its value until its next sample. Repeatable.")
    private List<String> held = new ArrayList<>();

    @Option(names = "--without", paramLabel = "NAME", description = "Leave out an optional column, such as solar.")
    private List<String> omitted = new ArrayList<>();

    /** Returns the network that an argument names: a file if there is one, else a name in the catalogue. */
    public static Network network(String argument) {
        boolean looksLikeFile = argument.matches("(?s).*[./\\\\].*");
        return file(argument)
                .filter(path -> looksLikeFile || Files.isRegularFile(path))
                .map(Network::read)
                .orElseGet(() -> Network.catalogue(argument));
    }

    /** Returns the network that an argument names, unless it is a model's file or nothing known. */
    public static Optional<Network> find(String argument) {
        Optional<Path> file = file(argument).filter(Files::isRegularFile);
        if (file.isEmpty()) {
            return Catalogue.find(argument).map(Network::catalogue);
        }
        String text = TextFiles.read(file.get());
        boolean network = text.lines()
                .map(line -> line.replaceFirst("#.*", "").strip())
                .filter(line -> !line.isEmpty())
                .limit(1)
                .anyMatch(line -> line.matches("network\\s+[0-9]+"));
        return network ? Optional.of(Network.parse(argument, text)) : Optional.empty();
    }

    /** Returns the path that an argument would be, so that no output replaces it. */
    public static Optional<Path> file(String argument) {
        try {
            return Optional.of(Path.of(argument));
        } catch (InvalidPathException invalid) {
            return Optional.empty();
        }
    }

    boolean isStochastic() {
        return stochastic;
    }

    /** Tells whether any of these options was given a value other than its default. */
    public boolean isUsed() {
        return stochastic
                || aperture
                || !initial.equals(Initial.ESTIMATE.toString())
                || !units.isEmpty()
                || !held.isEmpty()
                || !omitted.isEmpty();
    }

    public ThermalOptions options(Stepping stepping) {
        ThermalOptions options = ThermalOptions.defaults()
                .withInitial(Choices.parse("--initial", initial, List.of(Initial.values())))
                .withStochastic(stochastic)
                .withAperture(aperture)
                .withStepping(stepping);
        for (String unit : units) {
            int equals = unit.indexOf('=');
            if (equals <= 0) {
                throw new InputException(
                        "--unit " + Excerpts.quote(unit) + " is not of the form NAME=UNIT, such as --unit heating=kW");
            }
            options = options.withUnit(unit.substring(0, equals).strip(), unit.substring(equals + 1));
        }
        for (String name : held) {
            options = options.withHold(name);
        }
        for (String name : omitted) {
            options = options.without(name);
        }
        return options;
    }

    /** Returns these options, with what was set, fixed or saved. */
    public ThermalOptions options(Stepping stepping, ModelOptions numbers) {
        ThermalOptions options = options(stepping);
        for (Map.Entry<String, Double> value : numbers.values().entrySet()) {
            options = options.withValue(value.getKey(), value.getValue());
        }
        for (String name : numbers.fixedNames()) {
            options = options.withFixed(name);
        }
        return options;
    }
}
