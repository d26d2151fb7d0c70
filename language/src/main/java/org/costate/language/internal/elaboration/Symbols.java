package org.costate.language.internal.elaboration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.costate.core.internal.text.Spelling;
import org.costate.language.internal.syntax.Expression.Reference;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Mistakes;
import org.costate.language.internal.syntax.ModelLimits;
import org.costate.language.internal.syntax.Program;
import org.costate.language.internal.syntax.Statement;
import org.costate.language.internal.syntax.StatementKind;
import org.costate.language.internal.syntax.Token;

/**
 * The table of names. Statements stand in any order and an array's size may use constants, so the statements about a
 * name are expanded when it is first looked up.
 */
final class Symbols {
    private static final Set<String> RESERVED = Set.of("t", "start", "measured", "inf");

    private final Program program;
    private final Mistakes mistakes;
    private final Evaluator evaluator;
    private final Map<String, List<Statement>> declarations = new LinkedHashMap<>();
    private final Map<String, Map<String, Symbol>> expanded = new HashMap<>();
    private final Set<String> expanding = new HashSet<>();
    private final Set<String> broken = new HashSet<>();
    private int count;

    Symbols(Program program, Mistakes mistakes, Evaluator evaluator) {
        this.program = program;
        this.mistakes = mistakes;
        this.evaluator = evaluator;
        List<Statement> reports = new ArrayList<>();
        for (Statement statement : program.statements()) {
            if (statement.kind() == StatementKind.REPORT) {
                reports.add(statement);
            } else if (statement.kind().declares()) {
                declare(statement);
            }
        }
        // A report also defines its name, unless that would hide another, as in `report k = 2*k`.
        reports.removeIf(report -> report.formula() == null
                || declarations.containsKey(report.target().name())
                || RESERVED.contains(report.target().name()));
        reports.forEach(this::declare);
    }

    private void declare(Statement statement) {
        String name = statement.target().name();
        if (RESERVED.contains(name)) {
            mistakes.add(new Mistake(statement.at(), "`" + name + "` is reserved; choose another name"));
        } else {
            declarations.computeIfAbsent(name, ignored -> new ArrayList<>()).add(statement);
        }
    }

    static boolean isBuiltIn(String name) {
        return RESERVED.contains(name) || name.equals("pi") || name.equals("π");
    }

    boolean declares(String base) {
        return declarations.containsKey(base);
    }

    /** Tells whether a name is that of a function or a table of the user's. */
    boolean isCallable(String base) {
        return declarations.getOrDefault(base, List.of()).stream()
                .anyMatch(statement ->
                        statement.kind() == StatementKind.FUNCTION || statement.kind() == StatementKind.TABLE);
    }

    /** Returns the names that have an initial value. */
    List<String> stateNames() {
        return program.ofKind(StatementKind.INITIAL_VALUE).stream()
                .map(statement -> statement.target().name())
                .toList();
    }

    /** Tells whether a mistake already explains why this name, or one of its elements, may be missing. */
    boolean isDoubtful(String base) {
        return broken.contains(base) || program.doubtful().contains(base);
    }

    /** Returns all symbols, in the order of their statements. */
    List<Symbol> all() {
        List<Symbol> all = new ArrayList<>();
        declarations.forEach((base, statements) ->
                all.addAll(elements(base, statements.get(0).at()).values()));
        all.sort(Comparator.comparingInt(Symbol::line));
        return all;
    }

    Symbol find(Reference reference, int[] indices) {
        String name = Symbol.nameOf(reference.name(), indices);
        Map<String, Symbol> elements = elements(reference.name(), reference.at());
        Symbol symbol = elements.get(name);
        if (symbol != null) {
            return symbol;
        }
        throw isDoubtful(reference.name())
                ? Mistake.consequence()
                : new Mistake(reference.at(), whyMissing(reference.name(), name, elements.values()));
    }

    private Map<String, Symbol> elements(String base, Token at) {
        Map<String, Symbol> known = expanded.get(base);
        if (known != null) {
            return known;
        }
        if (expanding.size() >= ModelLimits.NESTING || !expanding.add(base)) {
            throw new Mistake(
                    at, "the size of `" + base + "` depends on itself, or on too many others; use a constant");
        }
        Map<String, Symbol> elements = new LinkedHashMap<>();
        for (Statement statement : declarations.getOrDefault(base, List.of())) {
            try {
                evaluator.forEach(statement.loops(), Scope.EMPTY, scope -> add(elements, statement, scope));
            } catch (Mistake mistake) {
                mistakes.add(mistake);
                broken.add(base);
            }
        }
        expanding.remove(base);
        expanded.put(base, elements);
        return elements;
    }

    private void add(Map<String, Symbol> elements, Statement statement, Scope scope) {
        int[] indices = evaluator.indices(statement.target(), scope);
        String name = Symbol.nameOf(statement.target().name(), indices);
        countElement(statement.at());
        Symbol earlier = elements.putIfAbsent(name, new Symbol(name, indices, statement, scope));
        if (earlier != null) {
            throw new Mistake(
                    statement.at(),
                    "`" + name + "` is defined twice: it is already " + describe(earlier) + " on line " + earlier.line()
                            + "; remove or rename one");
        }
    }

    /** Counts one more named element against the limit. */
    void countElement(Token at) {
        if (++count > ModelLimits.ELEMENTS) {
            throw new Mistake(
                    at, "the model has more than " + ModelLimits.ELEMENTS + " elements; make its arrays smaller");
        }
    }

    private static String describe(Symbol symbol) {
        return symbol.kind() == StatementKind.INITIAL_VALUE
                ? "given an initial value"
                : symbol.kind().description();
    }

    private String whyMissing(String base, String name, Collection<Symbol> elements) {
        boolean isState = program.differentiated().containsKey(base);
        if (isState && elements.isEmpty()) {
            return "the state `" + name + "` has no initial value; add `" + name + "(0) = ...` or `" + name
                    + "(start) = ...`";
        }
        if (elements.isEmpty()) {
            return declares(base) ? "the array `" + base + "` is empty; check its range" : unknown(base);
        }
        Comparator<Symbol> order = (a, b) -> Arrays.compare(a.indices, b.indices);
        Symbol first = Collections.min(elements, order);
        Symbol last = Collections.max(elements, order);
        if (last.indices.length == 0) {
            return "`" + base + "` is no array; leave out the index";
        }
        String span = "`" + base + "` runs from " + first.name + " to " + last.name;
        if (name.equals(base)) {
            return "an index is missing: " + span;
        }
        return "the index of `" + name + "` is out of range: " + span + "; correct the index, or "
                + (isState ? "give this element an initial value" : "declare this element");
    }

    private String unknown(String name) {
        List<String> candidates = new ArrayList<>(declarations.keySet());
        candidates.addAll(program.differentiated().keySet());
        return "`" + name + "` is not defined; "
                + Spelling.nearest(name, candidates)
                        .map(nearest -> "did you mean `" + nearest + "`? If not, ")
                        .orElse("")
                + "declare it as a parameter, a constant or an input"
                + (name.equals("e") ? ", or write exp(...)" : "");
    }
}
