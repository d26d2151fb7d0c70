package org.costate.solvers.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.core.internal.table.ColumnIndex;
import org.costate.core.internal.table.Experiment;
import org.costate.core.internal.table.Experiments;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Setting;
import org.costate.core.internal.text.Spelling;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/** Matches a program's model to its command and its data. All that can be checked before the first run is. */
final class ProgramBinding {
    private ProgramBinding() {}

    /** Checks that the model is a program's, and that each of its unknowns can have an effect. */
    static void check(CompiledModel compiled, Recipe recipe) {
        ModelDefinition model = compiled.definition();
        List<String> curves =
                model.observations().stream().map(Observation::column).toList();
        if (!compiled.isForProgram()) {
            throw model.text().error(0, "this is no model of a program; compile it with Formulas.compileForProgram");
        }
        if (!model.firsts().isEmpty() || !model.delays().isEmpty()) {
            throw model.text().error(0, "the model of an outside program cannot use `first` or `delay`; give numbers");
        }
        Set<Integer> inNoise = new HashSet<>();
        for (Observation observation : model.observations()) {
            int own = model.firstFunction() + curves.indexOf(observation.column());
            for (Tape tape : Stream.of(
                            observation.deviation(), observation.noise().shape())
                    .filter(Objects::nonNull)
                    .toList()) {
                Arrays.stream(tape.elementsRead(Port.PARAMETER)).forEach(inNoise::add);
                if (Arrays.stream(tape.elementsRead(Port.SIGNAL))
                        .anyMatch(signal -> signal >= model.firstFunction() && signal != own)) {
                    throw model.text()
                            .error(
                                    observation.line(),
                                    "the noise of a program's curve cannot use another curve; use "
                                            + observation.column() + " or `measured`");
                }
            }
        }
        for (int i = 0; i < model.slots().size(); i++) {
            ParameterSlot slot = model.slots().get(i);
            if (slot.role() == ParameterSlot.Role.UNKNOWN && !inNoise.contains(i) && !isGiven(i, model, recipe)) {
                throw model.text().error(slot.line(), notGiven(slot.name(), model, recipe));
            }
        }
    }

    /** A constant that shapes the model is known to its formulas alone, and its placeholder must not stay in silence. */
    static void checkConstants(CompiledModel compiled, Recipe recipe) {
        ModelDefinition model = compiled.definition();
        Set<String> unfilled = new TreeSet<>(recipe.names());
        unfilled.retainAll(compiled.settable());
        model.constants().forEach(constant -> unfilled.remove(constant.name()));
        model.slots().forEach(slot -> unfilled.remove(slot.name()));
        model.reports().forEach(unfilled::remove);
        if (!unfilled.isEmpty()) {
            String name = unfilled.iterator().next();
            throw model.text()
                    .error(
                            0,
                            "{" + name + "} cannot be filled in, since " + name
                                    + " is an array or sets a bound, a start or a size;" + " add `report given = "
                                    + name + "`, and write {given}");
        }
    }

    /** Tells whether a placeholder holds a parameter, or a report that follows from it. */
    private static boolean isGiven(int slot, ModelDefinition model, Recipe recipe) {
        Tape reports = model.equations().reports();
        boolean[] reached =
                reports.reachedFrom(node -> reports.isLoad(node, Port.PARAMETER) && reports.index(node) == slot);
        return recipe.names().contains(model.slots().get(slot).name())
                || IntStream.range(0, model.reports().size())
                        .anyMatch(i -> reached[reports.result(i)]
                                && recipe.names().contains(model.reports().get(i)));
    }

    private static String notGiven(String name, ModelDefinition model, Recipe recipe) {
        Set<String> unknown = new TreeSet<>(recipe.names());
        model.slots().forEach(slot -> unknown.remove(slot.name()));
        return "the program is never given " + name + "; write {" + name + "} in its command or in a template"
                + Spelling.nearest(name, unknown)
                        .map(near -> ", perhaps in place of {" + near + "}")
                        .orElse("");
    }

    /** Returns each experiment's series and conditions, read row by row, since only a run can say what the abscissa is. */
    static List<Measurements> survey(ModelDefinition model, Dataset data) {
        Set<String> read = new HashSet<>(List.of("t"));
        model.observations().forEach(observation -> read.add(observation.column()));
        model.inputs().forEach(input -> read.add(input.name()));
        model.constants().forEach(constant -> read.add(constant.name()));
        List<Experiment> plain = new ArrayList<>();
        for (Experiment experiment : Experiments.in(data)) {
            Map<String, String> chosen = new TreeMap<>(experiment.columns());
            chosen.keySet().retainAll(read);
            plain.add(new Experiment(experiment.name(), experiment.tables(), chosen, null, null, 0));
        }
        return Binding.forFit(model.with(draft -> draft.functions = List.of()), new Experiments(plain));
    }

    /** Returns the data with each experiment's abscissa as its t. */
    static Dataset along(List<String> abscissae, Dataset data) {
        List<Experiment> all = new ArrayList<>();
        for (Experiment experiment : Experiments.in(data)) {
            String abscissa = abscissae.get(all.size());
            Map<String, String> chosen = new TreeMap<>(experiment.columns());
            chosen.putIfAbsent("t", chosen.getOrDefault(abscissa, abscissa));
            chosen.keySet().removeIf(name -> !name.equals("t") && abscissae.contains(name));
            ColumnIndex index = new ColumnIndex(experiment.tables());
            if (abscissa.equals(chosen.get("t")) && index.chosen(abscissa).isEmpty()) {
                throw new InputException("the first column of the program's table is " + Excerpts.quote(abscissa)
                        + ", but the data has no such abscissa. " + index.listing(abscissa)
                        + " Say which one it is with " + Setting.COLUMN.to(abscissa, "HEADER") + ".");
            }
            all.add(new Experiment(
                    experiment.name(),
                    experiment.tables(),
                    chosen,
                    experiment.from(),
                    experiment.to(),
                    experiment.block()));
        }
        return new Experiments(all);
    }
}
