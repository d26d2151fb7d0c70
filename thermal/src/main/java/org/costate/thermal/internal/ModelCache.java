package org.costate.thermal.internal;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.costate.core.internal.model.CompiledModel;
import org.costate.symbolic.Formulas;

/**
 * The models compiled for one network, by their text without any building's numbers. Buildings differ only in starts and
 * bounds, so they share these models and the code that was generated for them.
 */
public final class ModelCache {
    private final Map<String, CompiledModel> byText = new ConcurrentHashMap<>();

    CompiledModel of(String name, String text) {
        return byText.computeIfAbsent(text, key -> CompiledModel.of(Formulas.compile(name, key)));
    }
}
