package org.costate.data;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.OptionalDouble;
import org.costate.core.Dataset;
import org.costate.core.Warning;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.Input;
import org.costate.core.internal.model.Interpolation;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.model.StateTable;
import org.costate.core.internal.table.Experiments;
import org.costate.core.internal.table.Table;
import org.costate.data.internal.ReadRequest;
import org.costate.data.internal.TableFiles;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/** Tables from text, and the outlines of models: binding looks at their names, not at their formulas. */
public final class Fixtures {
    private Fixtures() {}

    public static Table table(String file, byte[] bytes, ReadOptions options) {
        return TableFiles.read(new ByteArrayInputStream(bytes), ReadRequest.of(file, options))
                .table();
    }

    public static Dataset file(String file, String text, ReadOptions options) {
        return Experiments.of(List.of(table(file, text.getBytes(StandardCharsets.UTF_8), options)));
    }

    public static Dataset file(String file, String text) {
        return file(file, text, ReadOptions.defaults());
    }

    public static Dataset data(String text) {
        return file("a.csv", text);
    }

    public static Dataset data(String text, ReadOptions options) {
        return file("a.csv", text, options);
    }

    /** Returns the outline of a model with a state, from names separated by spaces. */
    public static Outline model(String inputs, String observed) {
        return new Outline(names(inputs), names(observed));
    }

    private static List<String> names(String text) {
        return text.isEmpty() ? List.of() : List.of(text.split(" "));
    }

    public static List<String> codes(Measurements measurements) {
        return measurements.warnings().stream().map(Warning::code).toList();
    }

    /** The names that a model asks of the data. */
    public static final class Outline {
        private final List<String> inputs;
        private final List<String> observed;
        private List<String> states = List.of("x");
        private List<String> firsts = List.of();
        private boolean readsTime;
        private Double instant;
        private double unit = 1;

        Outline(List<String> inputs, List<String> observed) {
            this.inputs = inputs;
            this.observed = observed;
        }

        public Outline stateless(boolean timed) {
            states = List.of();
            readsTime = timed;
            return this;
        }

        public Outline startingAt(double time) {
            instant = time;
            return this;
        }

        public Outline inHours() {
            unit = 3600;
            return this;
        }

        public Outline withFirsts(String names) {
            firsts = names(names);
            return this;
        }

        public ModelDefinition definition() {
            Graph graph = new Graph();
            Tape none = graph.tape();
            int node = readsTime ? graph.load(Port.SIGNAL, ModelDefinition.TIME) : graph.one();
            Tape formula = graph.tape(observed.stream().mapToInt(name -> node).toArray());
            return ModelDefinition.empty(new ModelText("a.model", "")).with(draft -> {
                draft.firsts = firsts;
                draft.inputs = inputs.stream()
                        .map(name -> new Input(name, Interpolation.LINEAR, 1))
                        .toList();
                draft.stateTable = StateTable.of(states);
                draft.observations = observed.stream()
                        .map(name -> new Observation(name, Observation.Comparison.DIFFERENCE, null, null, 2))
                        .toList();
                draft.equations = new Equations(none, none, formula, none, none, none, none);
                draft.initialInstant = instant == null ? null : graph.tape(graph.constant(instant));
                draft.timeUnit = unit == 1 ? OptionalDouble.empty() : OptionalDouble.of(unit);
            });
        }

        public Measurements fit(Dataset data) {
            return Binding.forFit(definition(), data).get(0);
        }

        public Measurements simulate(Dataset data) {
            return Binding.forSimulation(definition(), data).get(0);
        }
    }
}
