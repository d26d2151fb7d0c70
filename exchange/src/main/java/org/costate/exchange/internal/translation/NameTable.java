package org.costate.exchange.internal.translation;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.costate.exchange.internal.sbml.SbmlModel;

/** Gives ids their names in the text, and finds names for what the translation adds. An id is its own name if it can be. */
final class NameTable {
    /** The words that the language reserves, and {@code pi}, which a formula may need beside an id of that name. */
    private static final Set<String> RESERVED =
            Set.of("t", "start", "measured", "inf", "in", "for", "and", "or", "not", "pi");

    /** A function of the model would hide a built-in one of its name, which MathML may call as well. */
    private static final Set<String> BUILT_IN =
            Set.of(("if choose sum first delay exp log log10 sqrt abs sign min max floor ceil mod factorial"
                            + " sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh")
                    .split(" "));

    private final Set<String> taken;
    private final Map<String, String> renamed = new HashMap<>();

    NameTable(SbmlModel model) {
        taken = new HashSet<>(model.ids());
        model.functions().values().forEach(function -> taken.addAll(function.arguments()));
        model.functions().keySet().stream().filter(BUILT_IN::contains).forEach(id -> renamed.put(id, fresh(id + "_")));
    }

    String of(String id) {
        return RESERVED.contains(id)
                ? renamed.computeIfAbsent(id, reserved -> fresh(reserved + "_"))
                : renamed.getOrDefault(id, id);
    }

    /** Returns a new id, which is its own name. */
    String fresh(String wanted) {
        String id = wanted;
        for (int count = 2; RESERVED.contains(id) || !taken.add(id); count++) {
            id = wanted + count;
        }
        return id;
    }
}
