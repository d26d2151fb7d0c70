package org.costate.symbolic.internal.print;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.Model;
import org.costate.core.Scheme;
import org.costate.core.internal.model.Backend;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ConstantInlining;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.ode.internal.control.Method;
import org.costate.ode.internal.tableau.Tableau;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * A model's derivatives and its discrete adjoint, spelt in one notation. They come from the differentiation whose
 * results are compiled, and from the tableau that steps them. Maps go by the users' names, and leave out zeros.
 */
public final class Derivation {
    private static final Backend BACKEND = Backend.claiming(
                    "the printed derivation",
                    Feature.UNKNOWN_FUNCTIONS,
                    Feature.PROCESS_NOISE,
                    Feature.TIMED_EVENTS,
                    Feature.CONDITIONAL_EVENTS,
                    Feature.DOSES,
                    Feature.CONDITIONS,
                    Feature.STEADY_START,
                    Feature.DELAYED_STATES,
                    Feature.DELAYED_INPUTS,
                    Feature.ALGEBRAIC_EQUATIONS)
            .leaving(Feature.Concern.COST);

    private final Graph graph = new Graph();
    private final CompiledModel model;
    private final ModelDefinition definition;
    private final Notation notation;
    private final Scheme scheme;
    private final List<Integer> roots = new ArrayList<>();
    private final String weight;
    private final String residual;
    private final Map<String, Integer> rates = new LinkedHashMap<>();
    private final Map<String, Map<String, Integer>> byState = new LinkedHashMap<>();
    private final Map<String, Map<String, Integer>> byParameter = new LinkedHashMap<>();
    private final Map<Product, Map<String, Integer>> products = new EnumMap<>(Product.class);
    private final JumpConditions jumps;
    private final Tape tape;
    private final FormulaPrinter printer;

    /** The products of a transposed Jacobian with a weight that the recurrence uses. */
    public enum Product {
        /** V: that of the rates, for each state. */
        RATES_BY_STATE,
        /** G: that of the rates, for each parameter. */
        RATES_BY_PARAMETER,
        /** S: that of the observations, for each state. */
        OBSERVED_BY_STATE,
        OBSERVED_BY_PARAMETER,
        INITIAL_BY_PARAMETER
    }

    public Derivation(Model source, Scheme asked, Notation notation) {
        CompiledModel compiled = CompiledModel.of(source);
        model = compiled.withDefinition(ConstantInlining.of(compiled.definition()));
        definition = model.definition();
        BACKEND.require(definition);
        this.notation = notation;
        Scheme settled = Method.settle(model, asked);
        scheme = settled == Scheme.AUTO ? Tableau.of(settled).scheme() : settled;
        weight = unusedSymbol("w");
        residual = unusedSymbol("rho");
        deriveJacobian();
        Equations equations = definition.equations();
        int states = definition.states().size();
        deriveProducts(equations.rates(), 0, Product.RATES_BY_STATE, Product.RATES_BY_PARAMETER);
        deriveProducts(equations.initialValues(), states, null, Product.INITIAL_BY_PARAMETER);
        deriveProducts(equations.observed(), 2 * states, Product.OBSERVED_BY_STATE, Product.OBSERVED_BY_PARAMETER);
        jumps = new JumpConditions(model, notation, graph, this::root);
        tape = graph.tape(roots.stream().mapToInt(Integer::intValue).toArray());
        printer = new FormulaPrinter(tape, notation, this::load, unusedSymbol("q"));
    }

    private String unusedSymbol(String letter) {
        List<String> names = new ArrayList<>(model.inputs());
        IntStream.range(0, definition.variables().count())
                .mapToObj(definition::variableName)
                .forEach(names::add);
        return Stream.iterate(letter, symbol -> symbol + letter)
                .filter(symbol -> names.stream().noneMatch(name -> name.startsWith(symbol + "_")))
                .findFirst()
                .orElseThrow();
    }

    private void deriveJacobian() {
        Tape typed = definition.equations().rates();
        int[] values = graph.call(typed, graph::load);
        SparseJacobian jacobian = model.compiler().jacobian(typed, definition.variables());
        int[] entries = graph.call(jacobian.entries(), graph::load);
        for (int row = 0; row < values.length; row++) {
            String state = definition.states().get(row);
            rates.put(state, root(values[row]));
            Map<String, Integer> ofStates = byState.computeIfAbsent(state, ignored -> new LinkedHashMap<>());
            Map<String, Integer> ofParameters = byParameter.computeIfAbsent(state, ignored -> new LinkedHashMap<>());
            for (int entry = jacobian.rowStarts()[row]; entry < jacobian.rowStarts()[row + 1]; entry++) {
                int variable = jacobian.columns()[entry];
                put(variable < values.length ? ofStates : ofParameters, variable, entries[entry]);
            }
        }
    }

    /** Each tape's weights get their own stretch of the seed, so that one printer can name them all. */
    private void deriveProducts(Tape typed, int firstSeed, @Nullable Product ofStates, Product ofParameters) {
        Tape adjoint = model.compiler().adjoint(typed, definition.variables());
        int[] copies =
                graph.inline(adjoint, (port, index) -> graph.load(port, port == Port.SEED ? firstSeed + index : index));
        Map<String, Integer> states = new LinkedHashMap<>();
        Map<String, Integer> parameters = new LinkedHashMap<>();
        for (int state = 0; state < adjoint.resultCount(); state++) {
            put(states, state, copies[adjoint.result(state)]);
        }
        for (int sum = 0; sum < adjoint.sumCount(); sum++) {
            put(parameters, adjoint.resultCount() + sum, copies[adjoint.sum(sum)]);
        }
        products.put(ofParameters, parameters);
        if (ofStates != null) {
            products.put(ofStates, states);
        }
    }

    private void put(Map<String, Integer> formulas, int variable, int node) {
        int slot = variable - definition.states().size();
        boolean isKnown = slot >= 0
                && slot < definition.slots().size()
                && definition.slots().get(slot).role() != ParameterSlot.Role.UNKNOWN;
        if (!isKnown && !(graph.isConstant(node) && graph.value(node) == 0)) {
            formulas.put(definition.variableName(variable), root(node));
        }
    }

    private int root(int node) {
        roots.add(node);
        return roots.size() - 1;
    }

    private String load(Port port, int index) {
        return switch (port) {
            case STATE -> notation.name(definition.states().get(index));
            case PARAMETER -> parameter(index);
            case SIGNAL -> signal(index);
            case SEED -> seed(index);
        };
    }

    /** The signals after the model's own are the positions of its switches. */
    private String signal(int index) {
        return index < definition.signalCount()
                ? notation.name(definition.signalName(index))
                : notation.indexed("position", Integer.toString(index - definition.signalCount() + 1));
    }

    private String parameter(int index) {
        int slots = definition.slots().size();
        if (index >= definition.firstConstant()) {
            return notation.name(definition
                    .constants()
                    .get(index - definition.firstConstant())
                    .name());
        }
        return index < slots
                ? notation.name(definition.slots().get(index).name())
                : notation.call(
                        notation.name("first"),
                        List.of(notation.name(definition.firsts().get(index - slots))));
    }

    private String seed(int index) {
        int states = definition.states().size();
        if (index >= 2 * states) {
            return notation.indexed(
                    residual,
                    notation.name(
                            definition.observations().get(index - 2 * states).column()));
        }
        String state = notation.name(definition.states().get(index % states));
        return notation.indexed(index < states ? weight : "lambda", state);
    }

    private Map<String, String> spell(Map<String, Integer> formulas) {
        Map<String, String> spelt = new LinkedHashMap<>();
        formulas.forEach((name, root) -> spelt.put(name, printer.formula(tape.result(root))));
        return spelt;
    }

    private Map<String, Map<String, String>> spellRows(Map<String, Map<String, Integer>> rows) {
        Map<String, Map<String, String>> spelt = new LinkedHashMap<>();
        rows.forEach((name, row) -> spelt.put(name, spell(row)));
        return spelt;
    }

    public Notation notation() {
        return notation;
    }

    /** Returns the scheme; for a nonlinear model under {@code auto}, the explicit one that it starts with. */
    public Scheme scheme() {
        return scheme;
    }

    /** Returns what switches, events, doses, delays and a steady start add to the adjoint; nothing if the model has none. */
    public List<Passage> jumps() {
        return jumps.spell(root -> printer.formula(tape.result(root)));
    }

    /** Returns the symbol for the derivative of the cost with respect to an observed formula. */
    public String residualSymbol() {
        return residual;
    }

    /** Returns the parts that were given names because formulas would be too long. */
    public Map<String, String> parts() {
        return printer.parts();
    }

    public Map<String, String> rates() {
        return spell(rates);
    }

    public Map<String, Map<String, String>> byState() {
        return spellRows(byState);
    }

    public Map<String, Map<String, String>> byParameter() {
        return spellRows(byParameter);
    }

    public Map<String, String> product(Product product) {
        return spell(products.getOrDefault(product, Map.of()));
    }

    public List<Line> forward() {
        return recurrence().forward();
    }

    public List<Line> backward() {
        return recurrence().backward();
    }

    /** Returns how algebraic states are made consistent, with the adjoint of that; nothing if the model has none. */
    public List<Line> consistency() {
        return definition.has(Feature.ALGEBRAIC_EQUATIONS) ? recurrence().consistency() : List.of();
    }

    private RecurrenceText recurrence() {
        return new RecurrenceText(notation, scheme, definition.has(Feature.ALGEBRAIC_EQUATIONS));
    }
}
