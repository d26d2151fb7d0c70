package org.costate.language.internal.elaboration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.ToIntFunction;
import org.costate.core.internal.model.Elaborator;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.Input;
import org.costate.core.internal.model.Interpolation;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.model.StateTable;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Mistakes;
import org.costate.language.internal.syntax.Program;
import org.costate.language.internal.syntax.Statement;
import org.costate.language.internal.syntax.Statement.Kind;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;

/** Turns a model text into its definition, or into a list of its mistakes. */
public final class Elaboration {
    private static final Map<String, Double> SECONDS =
            Map.of("ms", 1e-3, "s", 1.0, "min", 60.0, "h", 3600.0, "d", 86_400.0);

    private final Graph graph = new Graph();
    private final ModelText text;
    private final Mistakes mistakes;
    private final Program program;
    private final Overrides overrides;
    private final Evaluator evaluator;
    private final Unknowns unknowns;
    private final InitialValues initialValues;
    private final Outputs outputs;
    private final List<Symbol> symbols;
    private final List<Symbol> states;
    private final List<Input> inputs = new ArrayList<>();
    private final Map<Symbol, Integer> slotNodes = new LinkedHashMap<>();

    private Elaboration(ModelText text, Map<String, Double> values) {
        this.text = text;
        mistakes = new Mistakes(text);
        program = Program.parse(text.text(), mistakes);
        overrides = new Overrides(values);
        evaluator = new Evaluator(graph, program, overrides, mistakes);
        unknowns = new Unknowns(graph, evaluator);
        initialValues = new InitialValues(graph, evaluator, overrides);
        outputs = new Outputs(graph, evaluator);
        symbols = evaluator.symbols().all();
        states = new ArrayList<>(ofKind(Kind.INITIAL_VALUE));
    }

    /**
     * Elaborates a text.
     *
     * @param values replacements for constants and known initial values; other names are passed over
     */
    public static Elaborator.Result of(ModelText text, Map<String, Double> values) {
        Elaboration elaboration = new Elaboration(text, values);
        return new Elaborator.Result(elaboration.run(), elaboration.overrides.settable());
    }

    private ModelDefinition run() {
        bindStates();
        bindSignals();
        bindSlots();
        symbols.forEach(symbol -> mistakes.attempt(() -> evaluator.resolve(symbol)));
        readUnknowns();
        int[] initial = perState(
                state -> slotNodes.containsKey(state) ? slotNodes.get(state) : initialValues.knownValue(state));
        int[] spreads = perState(initialValues::spread);
        StateEquations equations = new StateEquations(graph, evaluator, states);
        forEachElement(Kind.EQUATION, equations::add);
        forEachElement(Kind.OBSERVATION, outputs::addObservation);
        forEachElement(Kind.REPORT, outputs::addReport);
        OptionalDouble secondsPerUnit = secondsPerUnit();
        checkFirstValues();
        mistakes.throwIfAny();
        int[] rates = equations.solve(mistakes, new SamplePoint(graph, unknowns.slots()));
        Equations tapes = new Equations(
                graph.tape(rates),
                graph.tape(initial),
                outputs.observed(rates),
                outputs.reports(),
                unknowns.ranges(),
                equations.noise(),
                graph.tape(spreads));
        return define(tapes, secondsPerUnit);
    }

    private ModelDefinition define(Equations tapes, OptionalDouble secondsPerUnit) {
        if (states.isEmpty()
                && outputs.observations().isEmpty()
                && outputs.reportNames().isEmpty()) {
            throw text.error(1, "the model has no state equation, observation or report; write one, as in `y' = -k*y`");
        }
        ModelDefinition model = ModelDefinition.empty(text).with(draft -> {
            draft.slots = unknowns.slots();
            draft.firsts = evaluator.firsts().columns();
            draft.inputs = inputs;
            draft.functions = unknowns.functions();
            draft.stateTable = new StateTable(
                    states.stream().map(state -> state.name).toList(), states.size(), List.of(), equationLines());
            draft.observations = outputs.observations();
            draft.reports = outputs.reportNames();
            draft.equations = tapes;
            draft.initialInstant = initialValues.instant();
            draft.timeUnit = secondsPerUnit;
        });
        return model.with(draft -> draft.warnings = UnusedParameters.warnings(model));
    }

    private List<Integer> equationLines() {
        List<Integer> lines = new ArrayList<>(states.stream().map(Symbol::line).toList());
        forEachElement(
                Kind.EQUATION,
                (equation, scope) -> lines.set(
                        evaluator.state(equation.target(), scope), equation.at().line()));
        return List.copyOf(lines);
    }

    private List<Symbol> ofKind(Kind kind) {
        return symbols.stream().filter(symbol -> symbol.kind() == kind).toList();
    }

    /** States are numbered as their equations name them, and the elements of an array by their indices. */
    private void bindStates() {
        Map<String, Integer> ranks = new HashMap<>();
        program.differentiated().forEach(base -> ranks.put(base, ranks.size()));
        states.sort(Comparator.<Symbol>comparingInt(state -> ranks.getOrDefault(state.base(), ranks.size()))
                .thenComparing((a, b) -> Arrays.compare(a.indices, b.indices)));
        for (int i = 0; i < states.size(); i++) {
            states.get(i).bind(graph.load(Port.STATE, i), Use.STATE);
        }
    }

    private void bindSignals() {
        int signal = ModelDefinition.FIRST_INPUT;
        for (Symbol input : ofKind(Kind.INPUT)) {
            input.bind(graph.load(Port.SIGNAL, signal++), Use.INPUT);
            List<Statement.Option> options = input.statement.options();
            if (options.size() > 1) {
                mistakes.add(
                        new Mistake(options.get(1).at(), "an input runs in one way between its samples; keep one"));
            }
            String way = options.isEmpty() ? "linear" : options.get(0).name();
            inputs.add(new Input(input.name, Interpolation.valueOf(way.toUpperCase(Locale.ROOT)), input.line()));
        }
        for (Symbol function : ofKind(Kind.FUNCTION)) {
            function.bind(graph.load(Port.SIGNAL, signal++), Use.FUNCTION);
        }
    }

    private void bindSlots() {
        for (Symbol symbol : symbols) {
            boolean uncertain = symbol.kind() == Kind.CONSTANT
                    && symbol.statement.range() != null
                    && overrides.take(symbol.name, symbol.base()).isEmpty();
            boolean unknownState = symbol.kind() == Kind.INITIAL_VALUE && InitialValues.isUnknown(symbol);
            if (uncertain || unknownState || symbol.kind() == Kind.PARAMETER) {
                int node = graph.load(Port.PARAMETER, slotNodes.size());
                slotNodes.put(symbol, node);
                if (!unknownState) {
                    symbol.bind(node, uncertain ? Use.UNCERTAIN : Use.PARAMETER);
                }
            }
        }
        evaluator.firsts().placeAfter(slotNodes.size());
    }

    private void readUnknowns() {
        states.forEach(state -> mistakes.attempt(() -> initialValues.readInstant(state)));
        for (Symbol symbol : slotNodes.keySet()) {
            String name = symbol.kind() == Kind.INITIAL_VALUE ? initialValues.nameOf(symbol) : symbol.name;
            mistakes.attempt(() -> unknowns.addSlot(symbol, name));
        }
        ofKind(Kind.FUNCTION).forEach(function -> mistakes.attempt(() -> unknowns.addFunction(function)));
    }

    private int[] perState(ToIntFunction<Symbol> reader) {
        int[] nodes = new int[states.size()];
        for (Symbol state : states) {
            mistakes.attempt(() -> nodes[graph.index(state.node)] = reader.applyAsInt(state));
        }
        return nodes;
    }

    private void forEachElement(Kind kind, BiConsumer<Statement, Scope> reader) {
        for (Statement statement : program.statements()) {
            if (statement.kind() == kind) {
                mistakes.attempt(() ->
                        evaluator.forEach(statement.loops(), Scope.EMPTY, scope -> reader.accept(statement, scope)));
            }
        }
    }

    private OptionalDouble secondsPerUnit() {
        List<Statement> units = program.statements().stream()
                .filter(statement -> statement.kind() == Kind.TIME_UNIT)
                .toList();
        if (units.size() > 1) {
            mistakes.add(new Mistake(units.get(1).at(), "the time unit is given twice; keep one"));
        }
        String unit = units.isEmpty() ? "s" : units.get(0).target().name();
        if (!SECONDS.containsKey(unit)) {
            mistakes.add(new Mistake(units.get(0).at(), "`" + unit + "` is no time unit; write ms, s, min, h or d"));
        }
        return units.isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(SECONDS.getOrDefault(unit, 1.0));
    }

    private void checkFirstValues() {
        Set<String> columns = new LinkedHashSet<>();
        outputs.observations().forEach(observation -> columns.add(observation.column()));
        inputs.forEach(input -> columns.add(input.name()));
        evaluator.firsts().check(columns, evaluator.symbols()::isDoubtful, mistakes);
    }
}
