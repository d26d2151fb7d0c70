package org.costate.core.internal.service;

import java.util.List;
import java.util.ServiceLoader;
import java.util.function.ToDoubleFunction;
import org.costate.tape.internal.graph.Lazy;

/** Reads one formula of the model language. That module stands on this one, and is therefore found as a service. */
public interface FormulaReader {
    /** The implementation. The artifact that compiles models brings it. */
    Lazy<FormulaReader> SERVICE = new Lazy<>(
            () -> ServiceLoader.load(FormulaReader.class, FormulaReader.class.getClassLoader())
                    .findFirst()
                    .orElseThrow(
                            () -> new IllegalStateException(
                                    "costate-symbolic is not on the class path; add it, and keep META-INF/services when merging jars")));

    /**
     * Returns a formula as a function of the values of these names.
     *
     * @throws org.costate.core.InputException that says what is wrong, and names no place
     */
    ToDoubleFunction<double[]> read(String formula, List<String> names);
}
