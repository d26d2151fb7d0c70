package org.costate.thermal.internal;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.costate.core.internal.model.CompiledModel;
import org.costate.symbolic.Formulas;

/** The models compiled for one network. Buildings differ in starts and bounds alone, so they share these kernels. */
public final class Templates {
    private final Map<String, CompiledModel> byText = new ConcurrentHashMap<>();

    CompiledModel of(String name, String text) {
        return byText.computeIfAbsent(text, key -> CompiledModel.of(Formulas.compile(name, key)));
    }
}
