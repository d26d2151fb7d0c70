package org.costate.exchange.internal.export;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.internal.model.Backend;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Constant;
import org.costate.core.internal.model.Delay;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.core.internal.text.Setting;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/** Writes a model as SBML, at its starting values. Each state is a parameter with a rate rule. */
public final class SbmlWriter {
    private static final Backend BACKEND = Backend.claiming(
                    "SBML",
                    Feature.TIMED_EVENTS,
                    Feature.CONDITIONAL_EVENTS,
                    Feature.CONDITIONS,
                    Feature.ALGEBRAIC_EQUATIONS,
                    Feature.DELAYED_STATES)
            .leaving(Feature.Concern.COST);

    private final ModelDefinition model;
    private final SbmlDocument document = new SbmlDocument();
    private final TapeMarkup formulas;
    private final List<String> states;

    /** The id of each element of the parameter port that has a value. */
    private final Map<Integer, String> parameters = new HashMap<>();

    private final Map<String, String> ids;

    private SbmlWriter(ModelDefinition model) {
        this.model = model;
        formulas = new TapeMarkup(model.text(), document, this::leaf);
        ids = document.newIds(Stream.of(
                        model.states().stream(),
                        model.slots().stream().map(ParameterSlot::name),
                        model.constants().stream().map(Constant::name))
                .flatMap(names -> names)
                .toList());
        states = model.states().stream().map(ids::get).toList();
    }

    /** Returns the text of the file, or refuses by its line what SBML cannot hold. */
    public static String write(Model written) {
        ModelDefinition model = CompiledModel.of(written).definition();
        BACKEND.require(model);
        model.inputs().stream().findFirst().ifPresent(input -> {
            throw model.text().error(input.line(), "SBML cannot take an input; write it as a formula or a table in t");
        });
        Tape instant = model.initialInstant();
        if (instant != null && !instant.isExactly(instant.result(0), 0)) {
            throw model.text()
                    .error(
                            model.stateTable().lines().get(0),
                            "SBML starts at t = 0, and this state does not; count t from the initial instant");
        }
        SbmlWriter writer = new SbmlWriter(model);
        writer.writeParameters();
        writer.writeStates();
        writer.writeOutputs();
        new EventMarkup(model, writer.document, writer.formulas, writer.states).write();
        return writer.document.text();
    }

    private void writeParameters() {
        double[] values = model.initialParameters("");
        for (int i = 0; i < model.slots().size(); i++) {
            ParameterSlot slot = model.slots().get(i);
            if (slot.startFromData() != null) {
                throw needsValue(slot.line(), slot.name());
            }
            addParameter(i, slot.name(), values[i]);
        }
        for (int i = 0; i < model.constants().size(); i++) {
            Constant constant = model.constants().get(i);
            if (constant.takesColumnIn("")) {
                throw needsValue(constant.line(), constant.name());
            }
            addParameter(model.firstConstant() + i, constant.name(), values[model.firstConstant() + i]);
        }
    }

    private InputException needsValue(int line, String name) {
        return model.text()
                .error(line, "SBML cannot take a value from data; give one with " + Setting.SET.to(name, "VALUE"));
    }

    private void addParameter(int element, String name, double value) {
        String id = Objects.requireNonNull(ids.get(name));
        parameters.put(element, id);
        document.addParameter(id, name, OptionalDouble.of(value), true);
    }

    private void writeStates() {
        Tape initial = model.equations().initialValues();
        Tape rates = model.equations().rates();
        List<Integer> lines = model.stateTable().lines();
        int someLine = lines.isEmpty() ? 0 : lines.get(0);
        List<String> initialFormulas = formulas.results(initial, someLine);
        List<String> rateFormulas = formulas.results(rates, someLine);
        double[] values = initial.evaluate(model.initialParameters(""));
        Set<Integer> assigned = model.events().stream()
                .flatMap(event -> Arrays.stream(event.targets()).boxed())
                .collect(Collectors.toSet());
        for (int state = 0; state < states.size(); state++) {
            String id = states.get(state);
            document.addParameter(id, model.states().get(state), OptionalDouble.of(values[state]), false);
            if (model.stateTable().isAlgebraic(state)) {
                document.add(
                        "Rules", "<algebraicRule>" + MathMarkup.math(rateFormulas.get(state)) + "</algebraicRule>");
                continue;
            }
            if (!initial.isConstant(initial.result(state))) {
                document.add(
                        "InitialAssignments",
                        SbmlDocument.element("initialAssignment", "symbol", id, initialFormulas.get(state)));
            }
            if (!assigned.contains(state) || !rates.isExactly(rates.result(state), 0)) {
                document.add("Rules", SbmlDocument.element("rateRule", "variable", id, rateFormulas.get(state)));
            }
        }
    }

    private void writeOutputs() {
        List<Observation> observations = model.observations();
        List<String> observed = formulas.results(
                model.equations().observed(),
                observations.isEmpty() ? 0 : observations.get(0).line());
        for (int i = 0; i < observed.size(); i++) {
            String column = observations.get(i).column();
            if (!observed.get(i).equals(MathMarkup.name(ids.getOrDefault(column, "")))) {
                document.addDefinition(
                        document.newId(ids.containsKey(column) ? "observed_" + column : column),
                        column,
                        observed.get(i));
            }
        }
        List<String> reports = formulas.results(model.equations().reports(), 0);
        for (int i = 0; i < reports.size(); i++) {
            document.addDefinition(
                    document.newId(model.reports().get(i)), model.reports().get(i), reports.get(i));
        }
    }

    private String leaf(Port port, int index, int line) {
        if (port == Port.STATE) {
            return MathMarkup.name(states.get(index));
        } else if (port == Port.PARAMETER) {
            String id = parameters.get(index);
            if (id == null) {
                throw model.text()
                        .error(
                                line,
                                "SBML cannot take first("
                                        + model.firsts()
                                                .get(index - model.slots().size()) + "); write a number in its place");
            }
            return MathMarkup.name(id);
        } else if (index == ModelDefinition.TIME) {
            return MathMarkup.TIME;
        }
        Delay delay = model.delays().get(index - model.firstDelay());
        return MathMarkup.call(
                MathMarkup.symbol("delay"),
                MathMarkup.name(states.get(delay.index())),
                formulas.single(delay.lag(), delay.line()));
    }
}
