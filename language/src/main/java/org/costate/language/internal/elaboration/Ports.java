package org.costate.language.internal.elaboration;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.core.internal.model.Input;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.language.internal.syntax.Mistakes;
import org.costate.language.internal.syntax.Program;
import org.costate.language.internal.syntax.StatementKind;
import org.costate.language.internal.syntax.Token;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;

/** Gives the states, inputs, unknown functions and slots their elements of the ports. */
final class Ports {
    private final Graph graph;
    private final List<Symbol> symbols;
    private final List<Symbol> states;
    private final List<Input> inputs = new ArrayList<>();
    private final Map<Symbol, Integer> slots = new LinkedHashMap<>();
    private int signals = ModelDefinition.FIRST_INPUT;

    Ports(Evaluator evaluator, Program program, Overrides overrides, Mistakes mistakes) {
        graph = evaluator.graph();
        symbols = evaluator.symbols().all();
        states = numberStates(program);
        for (Symbol input : ofKind(StatementKind.INPUT)) {
            input.bind(graph.load(Port.SIGNAL, signals++), Use.INPUT);
            mistakes.attempt(
                    () -> inputs.add(new Input(input.name, TableFormula.interpolation(input.statement), input.line())));
        }
        ofKind(StatementKind.UNKNOWN_FUNCTION)
                .forEach(function -> function.bind(graph.load(Port.SIGNAL, signals++), Use.FUNCTION));
        symbols.forEach(symbol -> numberSlot(symbol, overrides));
        evaluator.firsts().placeAfter(slots.size());
    }

    /** States are numbered as equations and reactions name them. One that has neither stands where it is declared. */
    private List<Symbol> numberStates(Program program) {
        List<Symbol> unsorted = symbols.stream()
                .filter(symbol ->
                        symbol.kind() == StatementKind.INITIAL_VALUE || symbol.kind() == StatementKind.ALGEBRAIC)
                .toList();
        Map<String, Token> places = new HashMap<>(program.differentiated());
        unsorted.forEach(state -> places.putIfAbsent(state.base(), state.statement.at()));
        List<Symbol> sorted = unsorted.stream()
                .sorted(Symbol.byPlace(state -> Objects.requireNonNull(places.get(state.base()))))
                .toList();
        for (int i = 0; i < sorted.size(); i++) {
            sorted.get(i).bind(graph.load(Port.STATE, i), Use.STATE);
        }
        return sorted;
    }

    private void numberSlot(Symbol symbol, Overrides overrides) {
        boolean uncertain = symbol.kind() == StatementKind.CONSTANT
                && symbol.statement.range() != null
                && overrides.take(symbol.name, symbol.base()).isEmpty();
        boolean unknownState = symbol.kind() == StatementKind.INITIAL_VALUE && InitialValues.isUnknown(symbol);
        if (uncertain || unknownState || symbol.kind() == StatementKind.PARAMETER) {
            int node = graph.load(Port.PARAMETER, slots.size());
            slots.put(symbol, node);
            if (!unknownState) {
                symbol.bind(node, uncertain ? Use.UNCERTAIN : Use.PARAMETER);
            }
        }
    }

    /** Returns all symbols, in the order of their statements. */
    List<Symbol> symbols() {
        return symbols;
    }

    List<Symbol> ofKind(StatementKind kind) {
        return symbols.stream().filter(symbol -> symbol.kind() == kind).toList();
    }

    /** Returns the states that the user wrote, the algebraic unknowns among them. */
    List<Symbol> states() {
        return states;
    }

    List<Input> inputs() {
        return inputs;
    }

    /** Returns the load of each slot, in the order of the port. */
    Map<Symbol, Integer> slots() {
        return slots;
    }

    int firstDelay() {
        return signals;
    }
}
