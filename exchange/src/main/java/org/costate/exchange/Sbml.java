package org.costate.exchange;

import java.nio.file.Path;
import java.util.List;
import org.costate.core.Model;
import org.costate.exchange.internal.sbml.SbmlReader;
import org.costate.exchange.internal.translation.SbmlText;
import org.costate.symbolic.Formulas;

/** Reads models in the core of SBML, levels 2 and 3. */
public final class Sbml {
    private Sbml() {}

    /**
     * Reads a model to simulate. Its parameters are constants, which {@link Model#withValues} can set.
     *
     * @throws org.costate.core.InputException with the element and the line of a mistake, a package or a fast reaction
     */
    public static Model read(Path file) {
        return read(file, List.of(), List.of());
    }

    /**
     * Reads a model to fit.
     *
     * @param estimated the ids of the unknowns, which start at their values in the file. For something that changes,
     *     such as a species {@code S}, the unknown is its initial value, {@code S_0}
     * @param observed the ids that are compared with the columns of the same names, and that a simulation gives
     * @throws org.costate.core.InputException with the element and the line of a mistake, a package or a fast reaction
     */
    public static Model read(Path file, List<String> estimated, List<String> observed) {
        SbmlText text = new SbmlText(SbmlReader.read(file), estimated);
        text.observe(observed);
        return Formulas.compile(file.toString(), text.translation().text());
    }
}
