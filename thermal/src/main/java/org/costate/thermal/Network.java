package org.costate.thermal;

import java.nio.file.Path;
import java.util.List;
import org.costate.core.Dataset;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.text.TextFiles;
import org.costate.thermal.internal.Catalogue;
import org.costate.thermal.internal.Circuit;
import org.costate.thermal.internal.ModelCache;
import org.costate.thermal.internal.NetworkParser;

/**
 * A network of thermal resistances and capacities. It is immutable and safe to share between threads. It keeps what is
 * compiled for it, so use one instance for any number of buildings.
 */
public final class Network {
    private final Circuit circuit;
    private final ModelCache models = new ModelCache();

    private Network(Circuit circuit) {
        this.circuit = circuit;
    }

    /**
     * Reads a network file.
     *
     * @throws org.costate.core.InputException if the file cannot be read, or with the first mistake in it
     */
    public static Network read(Path file) {
        return parse(file.toString(), TextFiles.read(file));
    }

    /**
     * Reads the text of a network file, under the name that messages and results give it.
     *
     * @throws org.costate.core.InputException with the first mistake in it
     */
    public static Network parse(String name, String text) {
        return new Network(NetworkParser.parse(new ModelText(name, text)));
    }

    /**
     * Returns one of the {@link #catalogueNames}, whatever its case.
     *
     * @throws org.costate.core.InputException if there is none of this name
     */
    public static Network catalogue(String name) {
        String known = Catalogue.find(name).orElseThrow(() -> Catalogue.missing(name));
        return parse(known, Catalogue.text(known));
    }

    /** Returns the names of the networks that come with Costate, the simplest first. */
    public static List<String> catalogueNames() {
        return Catalogue.NAMES;
    }

    /** Starts a network of this name. */
    public static NetworkBuilder builder(String name) {
        return new NetworkBuilder(name);
    }

    /** Returns the name. */
    public String name() {
        return circuit.text().name();
    }

    /** Returns the network as the text of a file. */
    public String text() {
        return circuit.text().text();
    }

    /** Returns the network as a model, with the starts of an ordinary house and bounds that suit any building. */
    public String modelText(ThermalOptions options) {
        return ThermalProblem.modelText(this, Dataset.empty(), options);
    }

    Circuit circuit() {
        return circuit;
    }

    ModelCache models() {
        return models;
    }

    @Override
    public String toString() {
        return name();
    }
}
