package org.costate.exchange.internal.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Warning;
import org.costate.core.internal.model.Input;
import org.costate.core.internal.model.Interpolation;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Tape;

/**
 * The tangent planes of a model's rates and outputs at one point. Its variables are numbered: the states, the inputs,
 * then t. One that enters only linearly needs no value and is taken at 0, so the offsets of a linear model are exact.
 */
public final class OperatingPoint {
    private final PlainOde ode;
    private final ModelDefinition model;
    private final double[] parameters;
    private final List<String> names;
    private final int states;
    private final int time;
    private final double[] point;
    private final Map<String, Double> values = new LinkedHashMap<>();
    private final double[][] rates;
    private final double[][] outputs;

    public OperatingPoint(Model given, Map<String, Double> at) {
        ode = PlainOde.of(given, "the export of matrices");
        model = ode.definition();
        parameters = ode.parameters();
        names = Stream.of(model.states(), given.inputs(), List.of("t"))
                .flatMap(List::stream)
                .toList();
        states = model.states().size();
        time = names.size() - 1;
        point = new double[names.size()];
        List<Tape> formulas =
                List.of(model.equations().rates(), model.equations().observed());
        List<SparseJacobian> slopes =
                formulas.stream().map(tape -> ode.jacobian(tape, time - states)).toList();
        SortedSet<Integer> needed = new TreeSet<>();
        for (int i = 0; i < formulas.size(); i++) {
            requireParameters(formulas.get(i));
            needed.addAll(nonlinearVariables(formulas.get(i), slopes.get(i)));
        }
        place(needed, at);
        rates = planes(formulas.get(0), slopes.get(0));
        outputs = planes(formulas.get(1), slopes.get(1));
    }

    /** Returns the rows of [A B e], which must not be changed. */
    public double[][] rates() {
        return rates;
    }

    /** Returns the rows of [C D f], which must not be changed. */
    public double[][] outputs() {
        return outputs;
    }

    /** Returns the variables on which the planes depend, with their values. */
    public Map<String, Double> values() {
        return Collections.unmodifiableMap(values);
    }

    /** Returns what a user of the matrices must know, in continuous or in discrete time. */
    public List<Warning> warnings(boolean discrete) {
        List<Warning> warnings = new ArrayList<>();
        if (!values.isEmpty()) {
            warnings.add(new Warning(
                    "linearized",
                    "the matrices hold only near " + describe()
                            + ", where the model was linearized; choose another point with "
                            + Setting.AT.to("NAME", "VALUE")));
        }
        if (Stream.of(rates, outputs).flatMap(Arrays::stream).anyMatch(row -> row[time] != 0)) {
            warnings.add(new Warning(
                    "offset", "the model has constant terms; add stateOffset to Ax + Bu, and outputOffset to Cx + Du"));
        }
        List<String> varying = model.inputs().stream()
                .filter(input -> input.interpolation() != Interpolation.HOLD)
                .map(Input::name)
                .toList();
        if (discrete && !varying.isEmpty()) {
            warnings.add(
                    new Warning(
                            "held-inputs",
                            "the model interpolates " + String.join(", ", varying)
                                    + ", but the matrices hold each input through a period; give them its mean over the period"));
        }
        return List.copyOf(warnings);
    }

    private void requireParameters(Tape tape) {
        for (int element : tape.elementsRead(Port.PARAMETER)) {
            if (Double.isNaN(parameters[element])) {
                String name = ode.parameterNames().get(element);
                throw error("the matrices need " + name + ", which comes from data; "
                        + (name.startsWith("first(")
                                ? "write a number in its place"
                                : "give it with " + Setting.SET.to(name, "VALUE")));
            }
        }
    }

    /** Returns t if it is read, and what a slope or a switch reads: a step has the slope 0, and is still not linear. */
    private List<Integer> nonlinearVariables(Tape tape, SparseJacobian slopes) {
        Tape entries = slopes.entries();
        int[] switches = IntStream.range(0, tape.size())
                .filter(node -> tape.operation(node).isSwitch())
                .toArray();
        return Stream.of(
                        variables(entries, entries.results()),
                        variables(tape, switches),
                        variables(tape, tape.results()).filter(variable -> variable == time))
                .flatMap(IntStream::boxed)
                .toList();
    }

    private IntStream variables(Tape tape, int[] roots) {
        boolean[] needed = tape.neededBy(roots);
        return IntStream.range(0, tape.size())
                .filter(node -> needed[node] && (tape.isLoad(node, Port.STATE) || tape.isLoad(node, Port.SIGNAL)))
                .map(node -> tape.port(node) == Port.STATE ? tape.index(node) : variableOfSignal(tape.index(node)));
    }

    private int variableOfSignal(int signal) {
        return signal == ModelDefinition.TIME ? time : states + signal - ModelDefinition.FIRST_INPUT;
    }

    private void place(SortedSet<Integer> needed, Map<String, Double> at) {
        for (String name : at.keySet()) {
            if (!names.contains(name)) {
                throw error(Setting.AT + " names " + name + ", which is no state or input; name one of "
                        + names.stream().limit(12).collect(Collectors.joining(", ")));
            }
        }
        double[] initial = Arrays.copyOf(model.equations().initialValues().evaluate(parameters), names.size());
        Arrays.fill(initial, states, time, Double.NaN);
        initial[time] = Double.isNaN(ode.initialInstant()) ? 0 : ode.initialInstant();
        for (int variable : needed) {
            String name = names.get(variable);
            point[variable] = at.getOrDefault(name, initial[variable]);
            if (!Double.isFinite(point[variable])) {
                throw error("the model is not linear, and its matrices depend on " + name + "; give its value with "
                        + Setting.AT.to(name, "VALUE"));
            }
            values.put(name, point[variable]);
        }
    }

    private double[][] planes(Tape tape, SparseJacobian jacobian) {
        double[] signals = new double[model.signalCount()];
        signals[ModelDefinition.TIME] = point[time];
        System.arraycopy(point, states, signals, ModelDefinition.FIRST_INPUT, time - states);
        double[] heights = tape.evaluate(parameters, signals, point);
        double[] slopes = jacobian.entries().evaluate(parameters, signals, point);
        double[][] rows = new double[heights.length][time + 1];
        for (int row = 0; row < rows.length; row++) {
            // Adding 0 turns -0 into 0.
            double offset = heights[row] + 0.0;
            for (int entry = jacobian.rowStarts()[row]; entry < jacobian.rowStarts()[row + 1]; entry++) {
                int column = jacobian.columns()[entry];
                rows[row][column] = slopes[entry] + 0.0;
                offset -= slopes[entry] * point[column];
            }
            // A slope that is not finite leaves no finite offset.
            if (!Double.isFinite(offset)) {
                throw model.text()
                        .error(
                                tape.line(tape.result(row)),
                                "this formula has no finite value or slope"
                                        + (values.isEmpty()
                                                ? "; check the parameters"
                                                : " at " + describe() + "; choose another point with "
                                                        + Setting.AT.to("NAME", "VALUE")));
            }
            rows[row][time] = offset;
        }
        return rows;
    }

    private String describe() {
        return values.entrySet().stream()
                        .limit(12)
                        .map(value -> value.getKey() + " = " + Numbers.brief(value.getValue()))
                        .collect(Collectors.joining(", "))
                + (values.size() > 12 ? " and so on" : "");
    }

    private InputException error(String message) {
        return model.text().error(0, message);
    }
}
