package org.costate.solvers.internal.blackbox;

import java.util.List;
import org.costate.core.Parameter;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.Tasks;

/** A black box as finite differences see it: a Java function or an outside program, with a memory of its results. */
public interface BlackBoxPredictor {
    List<Parameter> parameters();

    /**
     * Returns the prediction for these values of all parameters.
     *
     * @throws org.costate.core.ModelFailureException if the point is rejected
     */
    BlackBoxPrediction at(double[] point, EvaluationOptions options);

    /** Returns what asks for several points at once, as far as that is allowed. */
    Tasks tasks(EvaluationOptions options);

    /** Returns the least relative error of a prediction, whatever its digits say. */
    double accuracy();

    /** Tells whether earlier results still hold for one who evaluates with these options. */
    boolean remembers(EvaluationOptions options);

    /** Returns where the last derivatives of searches are kept for those who examine their results. */
    SlopeArchive archive();
}
