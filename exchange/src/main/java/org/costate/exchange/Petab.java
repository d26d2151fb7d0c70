package org.costate.exchange;

import java.nio.file.Path;
import java.util.Map;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.core.Stepping;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.exchange.internal.petab.PetabProblem;
import org.costate.exchange.internal.petab.PetabProblem.Nominal;

/**
 * A parameter estimation problem in PEtab, format 1 or 2, with a model in SBML. Parameters keep their ids, are in natural
 * units, and start at their nominal values; one that lies outside its bounds is moved to the bound, with a warning.
 */
public final class Petab {
    private final PetabProblem source;
    private final Model model;

    private Petab(PetabProblem source) {
        this.source = source;
        model = source.model();
    }

    /**
     * Reads a problem. It opens only files in the folder of the YAML file, or below it.
     *
     * @throws org.costate.core.InputException with the file and the line of a mistake, or of what is not supported
     */
    public static Petab read(Path yaml) {
        return new Petab(PetabProblem.read(yaml, Nominal.CLIPPED));
    }

    /** Returns what a solver takes, with the default time stepping. It fails as {@link #read} does. */
    public static Problem problem(Path yaml) {
        Petab petab = read(yaml);
        return Problem.of(petab.model(), petab.dataset());
    }

    /** Returns the model, with the problem's parameters, conditions and observables. */
    public Model model() {
        return model;
    }

    /** Returns the measurements, with one experiment for each that the problem simulates. */
    public Dataset dataset() {
        return source.dataset();
    }

    /** Returns the text of PEtab's simulation table at some values, such as a fit's. The others are the nominal ones. */
    public String simulationTable(Map<String, Double> values) {
        return source.simulationTable(
                source.simulate(model.withValues(values), Stepping.defaults(), EvaluationOptions.DEFAULTS)
                        .values());
    }

    /**
     * Returns the text of the parameter table with some values, such as a fit's, as the nominal ones.
     *
     * @throws org.costate.core.InputException if the model refuses one of them, as for a name that it lacks
     */
    public String parameterTable(Map<String, Double> values) {
        model.withValues(values);
        return source.parameterTable(values);
    }
}
