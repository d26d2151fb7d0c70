package org.costate.exchange;

import org.costate.core.Model;
import org.costate.exchange.internal.export.SbmlWriter;
import org.costate.exchange.internal.export.SourceWriter;

/**
 * Writes a model, at its starting values, as the text of a file for other tools. Give it {@code model.withValues(fit.values())} for the
 * fitted values. Each method throws an {@link org.costate.core.InputException} that names the line of what the format
 * cannot hold. {@link StateMatrices} gives matrices.
 */
public final class Exports {
    private Exports() {}

    /** Returns a Python module with the rates, their Jacobian and the outputs, and a simulation by SciPy. */
    public static String python(Model model) {
        return SourceWriter.python(model);
    }

    /** Returns a C99 file with the rates, their Jacobian and the outputs. It needs only {@code math.h}. */
    public static String c(Model model) {
        return SourceWriter.c(model);
    }

    /** Returns SBML of level 3, version 2. */
    public static String sbml(Model model) {
        return SbmlWriter.write(model);
    }
}
