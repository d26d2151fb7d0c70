package org.costate.cli.batch;

import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.cli.common.Json;
import org.costate.cli.common.ModelOptions;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;

/**
 * How each case is fitted. Threads share it.
 *
 * @param values may give one case numbers of its own, as {@code --set k@A=2} does
 */
record Fitter(
        Model model,
        ModelOptions values,
        BiFunction<Model, Dataset, Problem> problem,
        Solver solver,
        Function<Fit, Json> description) {
    /** Refuses a value that is meant for no case. */
    void check(List<Case> cases) {
        List<String> given = Stream.concat(
                        values.experimentValues().keySet().stream(), values.experimentFixes().stream())
                .toList();
        Set<String> names =
                given.isEmpty() ? Set.of() : cases.stream().map(Case::name).collect(Collectors.toSet());
        for (String name : given) {
            if (!names.contains(caseIn(name))) {
                throw new InputException("a value is given for " + name + ", but no fit is named `" + caseIn(name)
                        + "`; the first is named `" + cases.get(0).name() + "`");
            }
        }
    }

    private static String caseIn(String name) {
        return name.substring(name.indexOf('@') + 1);
    }

    Fit fit(Case next, Control control) {
        Model own = values.experimentValues().isEmpty() ? model : values.forExperiment(model, next.name(), false);
        for (String name : values.experimentFixes()) {
            own = caseIn(name).equals(next.name()) ? own.withFixed(name.substring(0, name.indexOf('@'))) : own;
        }
        return solver.solve(problem.apply(own, next.data().get()), control);
    }
}
