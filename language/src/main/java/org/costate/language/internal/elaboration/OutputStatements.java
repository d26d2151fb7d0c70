package org.costate.language.internal.elaboration;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import org.costate.core.internal.model.Input;
import org.costate.core.internal.model.NoiseModel;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.model.Observation.Comparison;
import org.costate.language.internal.elaboration.Use.Place;
import org.costate.language.internal.syntax.Expression;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Statement;
import org.costate.language.internal.syntax.Statement.Clause;
import org.costate.tape.internal.graph.Graph;

/** Reads the {@code observe} and {@code report} statements, and the bounds on the errors of inputs. */
final class OutputStatements {
    private static final Map<String, NoiseModel.Kind> NOISES = Map.of(
            "laplace", NoiseModel.Kind.LAPLACE,
            "student", NoiseModel.Kind.STUDENT,
            "poisson", NoiseModel.Kind.POISSON,
            "negbinomial", NoiseModel.Kind.NEGATIVE_BINOMIAL);

    private final Graph graph;
    private final Evaluator evaluator;
    private final Map<String, Integer> observedLines = new LinkedHashMap<>();
    private final List<Integer> observedNodes = new ArrayList<>();
    private final List<Function<Linker, Observation>> observations = new ArrayList<>();
    private final Map<String, Integer> reports = new LinkedHashMap<>();
    private final Map<String, List<Integer>> inputBounds = new LinkedHashMap<>();

    OutputStatements(Graph graph, Evaluator evaluator) {
        this.graph = graph;
        this.evaluator = evaluator;
    }

    Set<String> columns() {
        return observedLines.keySet();
    }

    List<Integer> observedNodes() {
        return observedNodes;
    }

    List<Observation> observations(Linker linker) {
        return observations.stream()
                .map(observation -> observation.apply(linker))
                .toList();
    }

    /** Returns the node of each report, by its name. */
    Map<String, Integer> reports() {
        return reports;
    }

    void addErrorBounds(Symbol input) {
        input.statement
                .option("within")
                .ifPresent(option -> inputBounds.put(input.name, errorBounds(option, input.scope, Place.INPUT_ERROR)));
    }

    Input withErrorBounds(Input input, Linker linker) {
        List<Integer> bounds = inputBounds.get(input.name());
        return bounds == null ? input : input.withErrorBounds(linker.tape(bounds));
    }

    void addReport(Statement statement, Scope scope) {
        String name = nameOf(statement, scope);
        if (reports.put(name, evaluator.number(formulaOf(statement), scope, Place.REPORT)) != null) {
            throw new Mistake(statement.at(), "`" + name + "` is reported twice; remove or rename one");
        }
    }

    void addObservation(Statement statement, Scope outer) {
        String column = nameOf(statement, outer);
        int line = statement.at().line();
        Integer earlier = observedLines.putIfAbsent(column, line);
        if (earlier != null) {
            throw new Mistake(
                    statement.at(), "`" + column + "` is observed twice, here and on line " + earlier + "; remove one");
        }
        int formula = evaluator.number(formulaOf(statement), outer, Place.DYNAMICS);
        observedNodes.add(formula);
        List<Integer> bounds = statement
                .option("within")
                .map(option -> errorBounds(option, outer, Place.ERROR_BOUND))
                .orElse(List.of());
        // In the noise, a column that names nothing else stands for the model's value of it.
        boolean isFree = !evaluator.symbols().declares(column)
                && !Symbols.isBuiltIn(column)
                && outer.find(column).isEmpty();
        Scope scope = isFree ? outer.with(column, formula) : outer;
        Comparison comparison = comparison(statement);
        NoiseModel.Kind noise = noise(statement);
        int deviation = noise == NoiseModel.Kind.NORMAL
                ? evaluator.option(statement, "sd", scope, Place.DEVIATION)
                : positive(statement, "scale", scope);
        int shape = positive(statement, noise == NoiseModel.Kind.STUDENT ? "student" : "negbinomial", scope);
        observations.add(linker -> new Observation(
                column,
                comparison,
                linker.optional(deviation),
                bounds.isEmpty() ? null : linker.tape(bounds),
                new NoiseModel(noise, linker.optional(shape)),
                line));
    }

    private int positive(Statement statement, String option, Scope scope) {
        return evaluator.requireSign(
                evaluator.option(statement, option, scope, Place.DEVIATION),
                false,
                statement.at(),
                "the number after `" + option + "`");
    }

    private String nameOf(Statement statement, Scope scope) {
        evaluator.symbols().countElement(statement.at());
        return evaluator.nameOf(statement.target(), scope);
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

    private static NoiseModel.Kind noise(Statement statement) {
        List<Clause> named = statement.clausesNamed(NOISES.keySet().toArray(String[]::new));
        if (named.size() > 1) {
            throw new Mistake(named.get(1).at(), "a measurement has one kind of noise; keep one");
        }
        NoiseModel.Kind kind = named.isEmpty()
                ? NoiseModel.Kind.NORMAL
                : Objects.requireNonNull(NOISES.get(named.get(0).name()));
        String objection =
                switch (kind) {
                    case NORMAL ->
                        statement.has("scale")
                                ? "`scale` goes with `laplace` or `student`; for normal noise write `sd`"
                                : null;
                    case LAPLACE, STUDENT ->
                        statement.has("scale") && !statement.has("sd")
                                ? null
                                : "the width of this noise is no standard deviation; give it as `scale s`, with no `sd`";
                    case POISSON, NEGATIVE_BINOMIAL ->
                        statement.clausesNamed("sd", "scale", "log", "relative").isEmpty()
                                ? null
                                : "the spread of counts follows from their mean; leave out `sd`, `scale`, `log` and `relative`";
                };
        if (objection != null) {
            throw new Mistake(statement.at(), objection);
        }
        return kind;
    }

    private List<Integer> errorBounds(Clause option, Scope scope, Place place) {
        List<Expression> ends = option.arguments();
        int upper = evaluator.number(ends.get(ends.size() - 1), scope, place);
        int lower = ends.size() == 1 ? graph.negate(upper) : evaluator.number(ends.get(0), scope, place);
        OptionalDouble least = evaluator.constants().valueOf(lower);
        OptionalDouble most = evaluator.constants().valueOf(upper);
        if (least.isPresent() && most.isPresent() && !(least.getAsDouble() <= most.getAsDouble())) {
            throw new Mistake(
                    option.at(), "no error lies within these bounds; give a positive one, or the lower one first");
        }
        return List.of(lower, upper);
    }
}
