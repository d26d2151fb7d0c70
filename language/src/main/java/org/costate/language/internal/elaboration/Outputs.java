package org.costate.language.internal.elaboration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.model.Observation.Comparison;
import org.costate.language.internal.elaboration.Use.Place;
import org.costate.language.internal.syntax.Expression;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Statement;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/** Reads the {@code observe} and {@code report} statements. */
final class Outputs {
    private final Graph graph;
    private final Evaluator evaluator;
    private final Map<String, Observation> observations = new LinkedHashMap<>();
    private final List<Integer> observedNodes = new ArrayList<>();
    private final Map<String, Integer> reports = new LinkedHashMap<>();
    /** One tape for all the elements of an array that share an option, since making one scans the graph. */
    private final Map<List<Integer>, Tape> optionTapes = new HashMap<>();

    Outputs(Graph graph, Evaluator evaluator) {
        this.graph = graph;
        this.evaluator = evaluator;
    }

    List<Observation> observations() {
        return List.copyOf(observations.values());
    }

    List<String> reportNames() {
        return List.copyOf(reports.keySet());
    }

    Tape reports() {
        return graph.tape(reports.values().stream().mapToInt(Integer::intValue).toArray());
    }

    /** Returns the observed formulas, with any derivative in them replaced by its rate. */
    Tape observed(int[] rates) {
        Tape typed =
                graph.tape(observedNodes.stream().mapToInt(Integer::intValue).toArray());
        return graph.tape(
                graph.call(typed, (port, index) -> port == Port.SEED ? rates[index] : graph.load(port, index)));
    }

    void addReport(Statement statement, Scope scope) {
        String name = nameOf(statement, scope);
        if (reports.put(name, evaluator.number(formulaOf(statement), scope, Place.REPORT)) != null) {
            throw new Mistake(statement.at(), "`" + name + "` is reported twice; remove or rename one");
        }
    }

    void addObservation(Statement statement, Scope scope) {
        String column = nameOf(statement, scope);
        Tape deviation = statement
                .option("sd")
                .map(option -> tapeOf(evaluator.number(option.arguments().get(0), scope, Place.DEVIATION)))
                .orElse(null);
        Tape bounds = statement
                .option("within")
                .map(option -> errorBounds(option, scope))
                .orElse(null);
        Observation observation = new Observation(
                column, comparison(statement), deviation, bounds, statement.at().line());
        Observation earlier = observations.putIfAbsent(column, observation);
        if (earlier != null) {
            throw new Mistake(
                    statement.at(),
                    "`" + column + "` is observed twice, here and on line " + earlier.line() + "; remove one");
        }
        observedNodes.add(evaluator.number(formulaOf(statement), scope, Place.DYNAMICS));
    }

    private String nameOf(Statement statement, Scope scope) {
        evaluator.symbols().countElement(statement.at());
        return Symbol.nameOf(statement.target().name(), evaluator.indices(statement.target(), scope));
    }

    private static Expression formulaOf(Statement statement) {
        return Objects.requireNonNullElse(statement.formula(), statement.target());
    }

    private static Comparison comparison(Statement statement) {
        if (statement.has("relative") && statement.has("log")) {
            throw new Mistake(statement.at(), "`relative` and `log` exclude each other; keep one");
        }
        return statement.has("log")
                ? Comparison.LOG
                : statement.has("relative") ? Comparison.RELATIVE : Comparison.DIFFERENCE;
    }

    private Tape errorBounds(Statement.Option option, Scope scope) {
        List<Expression> ends = option.arguments();
        int upper = evaluator.number(ends.get(ends.size() - 1), scope, Place.ERROR_BOUND);
        int lower = ends.size() == 1 ? graph.negate(upper) : evaluator.number(ends.get(0), scope, Place.ERROR_BOUND);
        if (graph.isConstant(lower) && graph.isConstant(upper) && !(graph.value(lower) <= graph.value(upper))) {
            throw new Mistake(
                    option.at(), "no error lies within these bounds; give a positive one, or the lower one first");
        }
        return tapeOf(lower, upper);
    }

    private Tape tapeOf(int... nodes) {
        return optionTapes.computeIfAbsent(Arrays.stream(nodes).boxed().toList(), ignored -> graph.tape(nodes));
    }
}
