package org.costate.core.internal.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.core.InputException;
import org.costate.core.internal.text.Spelling;

/** Changes by name what no formula holds: starts, what is fixed, and constants' values for single experiments. */
final class Settings {
    private final ModelDefinition original;
    /** The model's slots, then that of each function. */
    private final List<ParameterSlot> slots;

    private final List<UnknownFunction> functions;
    private final List<Constant> constants;
    private final Map<String, List<Integer>> positions = new LinkedHashMap<>();

    Settings(ModelDefinition original) {
        this.original = original;
        slots = new ArrayList<>(original.slots());
        functions = new ArrayList<>(original.functions());
        constants = new ArrayList<>(original.constants());
        functions.forEach(function -> slots.add(function.slot()));
        for (int i = 0; i < slots.size(); i++) {
            for (String name : slots.get(i).role() == ParameterSlot.Role.UNCERTAIN
                    ? Set.<String>of()
                    : aliases(slots.get(i).name())) {
                positions.computeIfAbsent(name, ignored -> new ArrayList<>()).add(i);
            }
        }
    }

    /** A slot answers to its own name and to its array's, and to either with {@code (start)} for its instant. */
    private static Set<String> aliases(String name) {
        Set<String> aliases = new LinkedHashSet<>(List.of(name));
        if (name.indexOf('[') >= 0) {
            aliases.add(name.substring(0, name.indexOf('[')) + name.substring(name.indexOf(']') + 1));
        }
        if (name.indexOf('(') >= 0) {
            List.copyOf(aliases).forEach(alias -> aliases.add(alias.substring(0, alias.indexOf('(')) + "(start)"));
        }
        return aliases;
    }

    boolean has(String name) {
        return positions.containsKey(name);
    }

    /** Tells whether a name such as {@code weight@A} is that of a constant per experiment, in one experiment. */
    boolean hasCondition(String name) {
        return constants.stream().anyMatch(constant -> isCondition(constant, name));
    }

    private static boolean isCondition(Constant constant, String name) {
        int at = name.indexOf('@');
        return at >= 0 && constant.perExperiment() && aliases(constant.name()).contains(name.substring(0, at));
    }

    void require(String name, Set<String> settable) {
        if (!has(name) && !hasCondition(name) && !settable.contains(name)) {
            List<String> known = Stream.concat(positions.keySet().stream(), settable.stream())
                    .toList();
            String remedy = Optional.of(name + "(start)")
                    .filter(known::contains)
                    .or(() -> Spelling.nearest(name, known))
                    .map(nearest -> "did you mean " + nearest + "?")
                    .orElse("use one of its names: " + known.stream().limit(12).collect(Collectors.joining(", ")));
            throw original.text()
                    .error(0, "the model has no parameter, constant or initial value named " + name + "; " + remedy);
        }
    }

    void set(String name, GivenValue start) {
        if (name.indexOf('@') >= 0) {
            String experiment = name.substring(name.indexOf('@') + 1);
            constants.replaceAll(constant ->
                    isCondition(constant, name) ? constant.withValueIn(experiment, start.tape()) : constant);
        }
        for (int position : positions.getOrDefault(name, List.of())) {
            try {
                slots.set(position, slots.get(position).withStart(start));
            } catch (InputException refusal) {
                throw original.text().error(slots.get(position).line(), String.valueOf(refusal.getMessage()), refusal);
            }
        }
    }

    void fix(String name) {
        positions
                .getOrDefault(name, List.of())
                .forEach(position -> slots.set(position, slots.get(position).fixed()));
    }

    void setCurve(String name, UnknownFunction.Curve curve) {
        functions.replaceAll(function -> function.slot().name().equals(name)
                ? new UnknownFunction(function.slot(), function.knots(), function.penalties(), curve)
                : function);
    }

    ModelDefinition definition() {
        int count = original.slots().size();
        List<UnknownFunction> changed = new ArrayList<>();
        for (UnknownFunction function : functions) {
            changed.add(new UnknownFunction(
                    slots.get(count + changed.size()), function.knots(), function.penalties(), function.start()));
        }
        return original.with(draft -> {
            draft.slots = slots.subList(0, count);
            draft.functions = changed;
            draft.constants = constants;
        });
    }
}
