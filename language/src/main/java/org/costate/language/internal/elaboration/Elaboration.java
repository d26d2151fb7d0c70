package org.costate.language.internal.elaboration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.Warning;
import org.costate.core.internal.model.Constant;
import org.costate.core.internal.model.Dose;
import org.costate.core.internal.model.Elaborator;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.GivenValue;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.model.StateTable;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Mistakes;
import org.costate.language.internal.syntax.Program;
import org.costate.language.internal.syntax.Statement;
import org.costate.language.internal.syntax.StatementKind;
import org.costate.tape.internal.graph.Graph;

/**
 * Turns a model text into its definition, or into a list of its mistakes. It numbers what is declared, reads every
 * statement into nodes of one graph, solves the equations for the rates, and has the {@link Linker} cut out the tapes.
 */
public final class Elaboration {
    private static final Map<String, Double> SECONDS =
            Map.of("ms", 1e-3, "s", 1.0, "min", 60.0, "h", 3600.0, "d", 86_400.0);

    private final Graph graph = new Graph();
    private final ModelText text;
    private final boolean forProgram;
    private final Mistakes mistakes;
    private final Program program;
    private final Overrides overrides;
    private final Evaluator evaluator;
    private final Ports ports;
    private final UnknownDeclarations unknowns;
    private final InitialValues initialValues;
    private final StateEquations equations;
    private final ReactionStatements reactions;
    private final AlgebraicEquations algebraic;
    private final EventStatements events;
    private final DoseStatements doses;
    private final SteadyStatement steady;
    private final OutputStatements outputs;
    private OptionalDouble timeUnit = OptionalDouble.empty();

    /** The nodes that each state has, and its line. */
    private record StateNodes(int[] rates, int[] initial, int[] spreads, int[] lines) {}

    private Elaboration(ModelText text, boolean forProgram, Map<String, GivenValue> values) {
        this.text = text;
        this.forProgram = forProgram;
        mistakes = new Mistakes(text);
        program = Program.parse(text.text() + (forProgram ? ProgramCurves.declarations(text) : ""), mistakes);
        overrides = new Overrides(values);
        evaluator = new Evaluator(graph, program, overrides, mistakes);
        steady = new SteadyStatement(evaluator);
        for (Statement statement : program.ofKind(StatementKind.STEADY_START)) {
            mistakes.attempt(() -> steady.markConstants(statement));
        }
        ports = new Ports(evaluator, program, overrides, mistakes);
        unknowns = new UnknownDeclarations(graph, evaluator);
        initialValues = new InitialValues(graph, evaluator, overrides);
        equations = new StateEquations(graph, evaluator, ports.states());
        reactions = new ReactionStatements(evaluator);
        algebraic = new AlgebraicEquations(evaluator, ports.states());
        events = new EventStatements(evaluator);
        doses = new DoseStatements(evaluator, ports.states());
        outputs = new OutputStatements(graph, evaluator);
    }

    /**
     * Elaborates a text.
     *
     * @param values replacements for constants and known initial values; other names are passed over
     */
    public static Elaborator.Result of(ModelText text, Map<String, GivenValue> values) {
        return resultOf(new Elaboration(text, false, values));
    }

    /** Does the same for the model of an outside program. */
    public static Elaborator.Result ofProgram(ModelText text, Map<String, GivenValue> values) {
        return resultOf(new Elaboration(text, true, values));
    }

    private static Elaborator.Result resultOf(Elaboration elaboration) {
        ModelDefinition definition = elaboration.run();
        return new Elaborator.Result(definition, elaboration.overrides.settable(), elaboration.namesInPort(definition));
    }

    /** Returns what reads one element of a statement. Statements that only declare a name are read as symbols. */
    private Optional<BiConsumer<Statement, Scope>> meaningOf(StatementKind kind) {
        return switch (kind) {
            case PARAMETER, UNKNOWN_FUNCTION, CONSTANT, INPUT, ALGEBRAIC, FUNCTION, TABLE, INITIAL_VALUE, DEFINITION ->
                Optional.empty();
            case TIME_UNIT -> Optional.of((statement, scope) -> readTimeUnit(statement));
            case EQUATION -> Optional.of(equations::add);
            case REACTION -> Optional.of(reactions::add);
            case ALGEBRAIC_EQUATION -> Optional.of(algebraic::add);
            case EVENT -> Optional.of(events::add);
            case DOSE -> Optional.of(doses::add);
            case STEADY_START -> Optional.of(steady::add);
            case OBSERVATION -> Optional.of(outputs::addObservation);
            case REPORT -> Optional.of(outputs::addReport);
        };
    }

    private ModelDefinition run() {
        ports.symbols().forEach(symbol -> mistakes.attempt(() -> evaluator.check(symbol)));
        readUnknowns();
        int[] initial = perState(this::initialValue);
        int[] spreads = perState(initialValues::spread);
        for (StatementKind kind : StatementKind.values()) {
            meaningOf(kind).ifPresent(meaning -> program.ofKind(kind).forEach(statement -> read(statement, meaning)));
        }
        ports.ofKind(StatementKind.INPUT).forEach(input -> mistakes.attempt(() -> outputs.addErrorBounds(input)));
        checkFirstValues();
        equations.addReactions(reactions.bySpecies(), mistakes);
        mistakes.throwIfAny();
        if (ports.states().isEmpty()
                && outputs.columns().isEmpty()
                && outputs.reports().isEmpty()) {
            throw text.error(1, "the model has no state equation, observation or report; write one, as in `y' = -k*y`");
        }
        int[] rates = solve();
        int[] lines = equations.lines();
        mistakes.attempt(() -> algebraic.match(rates, lines));
        mistakes.throwIfAny();
        ModelDefinition model = ModelDefinition.empty(text)
                .with(draft -> define(draft, new StateNodes(rates, initial, spreads, lines)));
        // An outside program uses its parameters, and no formula need do so.
        List<Warning> unused = forProgram ? List.of() : UnusedParameters.warnings(model);
        return model.with(draft -> draft.warnings =
                Stream.concat(text.warnings().stream(), unused.stream()).toList());
    }

    private void read(Statement statement, BiConsumer<Statement, Scope> meaning) {
        mistakes.attempt(
                () -> evaluator.forEach(statement.loops(), Scope.EMPTY, scope -> meaning.accept(statement, scope)));
    }

    /** A state that has no equation and that nothing ever changes is a slip, and not a held value. */
    private int[] solve() {
        BitSet mayLackEquation = (BitSet) events.assigned().clone();
        doses.dosed().forEach(mayLackEquation::set);
        algebraic.unknowns().forEach(mayLackEquation::set);
        equations.hold(mayLackEquation);
        return doses.withInfusions(equations.solve(mistakes, new SamplePoint(graph, unknowns.slots())));
    }

    private void define(ModelDefinition.Draft draft, StateNodes states) {
        draft.firsts = evaluator.firsts().columns();
        evaluator.constants().place(ports.slots().size() + draft.firsts.size());
        Linker linker = new Linker(evaluator, states.rates(), ports.firstDelay());
        int count = states.rates().length;
        draft.equations = new Equations(
                linker.tape(states.rates()),
                linker.tape(padded(states.initial(), count)),
                linker.tape(outputs.observedNodes()),
                linker.tape(outputs.reports().values()),
                linker.tape(unknowns.bounds()),
                linker.tape(padded(equations.noise(), count)),
                linker.tape(padded(states.spreads(), count)));
        unknowns.define(draft, linker);
        draft.constants = evaluator.constants().define(linker);
        draft.inputs = ports.inputs().stream()
                .map(input -> outputs.withErrorBounds(input, linker))
                .toList();
        draft.observations = outputs.observations(linker);
        draft.reports = List.copyOf(outputs.reports().keySet());
        draft.events = events.define(linker);
        draft.doses = doses.define(linker);
        draft.steadyStart = steady.define(linker);
        draft.stateTable = stateTable(states.lines(), draft.doses);
        draft.initialInstant = linker.optional(initialValues.instant());
        draft.timeUnit = timeUnit;
        draft.delays = evaluator.delays().define(linker);
    }

    /** Adds a zero for each hidden state. */
    private int[] padded(int[] nodes, int count) {
        return IntStream.range(0, count)
                .map(state -> state < nodes.length ? nodes[state] : graph.zero())
                .toArray();
    }

    private StateTable stateTable(int[] lines, List<Dose> dosing) {
        List<String> names =
                new ArrayList<>(ports.states().stream().map(state -> state.name).toList());
        dosing.forEach(dose ->
                names.add("infusion" + (dose.infusion() - lines.length + 1) + "(" + names.get(dose.state()) + ")"));
        return new StateTable(
                List.copyOf(names),
                lines.length,
                algebraic.unknowns(),
                IntStream.concat(Arrays.stream(lines), dosing.stream().mapToInt(Dose::line))
                        .boxed()
                        .toList());
    }

    /** An array's name counts only if all its elements do. */
    private Set<String> namesInPort(ModelDefinition model) {
        Set<String> elements = model.constants().stream().map(Constant::name).collect(Collectors.toSet());
        Set<String> names = new HashSet<>(elements);
        ports.symbols().stream()
                .collect(Collectors.toMap(Symbol::base, symbol -> elements.contains(symbol.name), Boolean::logicalAnd))
                .forEach((base, all) -> {
                    if (all) {
                        names.add(base);
                    }
                });
        return names;
    }

    private void readUnknowns() {
        ports.states().stream()
                .filter(state -> state.kind() == StatementKind.INITIAL_VALUE)
                .forEach(state -> mistakes.attempt(() -> initialValues.readInstant(state)));
        for (Symbol symbol : ports.slots().keySet()) {
            String name = symbol.kind() == StatementKind.INITIAL_VALUE ? initialValues.nameOf(symbol) : symbol.name;
            mistakes.attempt(() -> unknowns.addSlot(symbol, name));
        }
        ports.ofKind(StatementKind.UNKNOWN_FUNCTION)
                .forEach(function -> mistakes.attempt(() -> unknowns.addFunction(function)));
    }

    private int initialValue(Symbol state) {
        Integer slot = ports.slots().get(state);
        if (slot != null) {
            return slot;
        }
        return state.kind() == StatementKind.ALGEBRAIC ? initialValues.guess(state) : initialValues.knownValue(state);
    }

    private int[] perState(ToIntFunction<Symbol> reader) {
        int[] nodes = new int[ports.states().size()];
        for (Symbol state : ports.states()) {
            mistakes.attempt(() -> nodes[graph.index(state.node)] = reader.applyAsInt(state));
        }
        return nodes;
    }

    private void readTimeUnit(Statement statement) {
        String unit = statement.target().name();
        Double seconds = SECONDS.get(unit);
        if (seconds == null) {
            throw new Mistake(statement.at(), "`" + unit + "` is no time unit; write ms, s, min, h or d");
        }
        if (program.ofKind(StatementKind.TIME_UNIT).indexOf(statement) > 0) {
            throw new Mistake(statement.at(), "the time unit is given twice; keep one");
        }
        timeUnit = OptionalDouble.of(seconds);
    }

    private void checkFirstValues() {
        Set<String> columns = new LinkedHashSet<>(outputs.columns());
        ports.ofKind(StatementKind.INPUT).forEach(input -> columns.add(input.name));
        evaluator.firsts().check(columns, evaluator.symbols()::isDoubtful, mistakes);
    }
}
