package org.costate.cli.thermal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.costate.cli.common.ModelOptions;
import org.costate.cli.data.DataOptions;
import org.costate.core.InputException;
import org.costate.core.Stepping;
import org.costate.thermal.Network;
import org.costate.thermal.ThermalOptions;
import org.costate.thermal.ThermalProblem;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The arguments {@code NETWORK DATA...}, and the options that make a model of them. */
final class BuildingArguments {
    @Parameters(
            index = "0",
            paramLabel = "NETWORK",
            description = "A network file, or a name such as r3c2 that `thermal catalogue` lists.")
    private String network = "";

    @Parameters(
            index = "1..*",
            paramLabel = "DATA",
            description = "Files with the columns indoor, outdoor, heating and perhaps solar.")
    private List<String> dataFiles = new ArrayList<>();

    @Mixin
    private NetworkOptions networkOptions;

    @Mixin
    private ModelOptions modelOptions;

    @Mixin
    private DataOptions dataOptions;

    ThermalProblem problem(Stepping stepping) {
        Network chosen = NetworkOptions.network(network);
        ThermalOptions options = networkOptions.options(stepping, modelOptions);
        if (dataFiles.isEmpty() && dataOptions.paths(dataFiles).isEmpty()) {
            throw new InputException("there is no data to fit; name the data files after " + network);
        }
        return ThermalProblem.of(chosen, dataOptions.load(dataFiles), options);
    }

    boolean isStochastic() {
        return networkOptions.isStochastic();
    }

    String modelText() {
        if (!modelOptions.fixedNames().isEmpty()) {
            throw new InputException(
                    "--fix belongs to a fit; give it there, or write `constant NAME = VALUE` in the network");
        }
        return ThermalProblem.modelText(
                NetworkOptions.network(network),
                dataOptions.load(dataFiles),
                networkOptions.options(Stepping.defaults(), modelOptions));
    }

    /** Returns every file that is read, so that no output replaces one. */
    List<Path> inputs() {
        List<Path> inputs = new ArrayList<>(dataOptions.paths(dataFiles));
        NetworkOptions.file(network).ifPresent(inputs::add);
        modelOptions.savedFit().ifPresent(inputs::add);
        return inputs;
    }
}
