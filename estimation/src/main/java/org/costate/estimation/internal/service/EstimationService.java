package org.costate.estimation.internal.service;

import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.core.Simulation;
import org.costate.core.Stepping;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.service.Estimation;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.experiment.Simulator;
import org.costate.estimation.internal.kalman.KalmanSource;
import org.costate.estimation.internal.objective.Formulation;

/** What stands behind {@link Problem#of} and {@link Simulation#of}. */
public final class EstimationService implements Estimation {
    @Override
    public Problem problem(Model model, Dataset data, Stepping stepping) {
        return Formulation.of(
                KalmanSource.around(ModelResidualSource.of(CompiledModel.runnable(model), data, stepping)));
    }

    @Override
    public Simulation simulation(Model model, Dataset data, Stepping stepping) {
        return Simulator.of(model, data).run(stepping);
    }

    @Override
    public Simulation simulation(Model model, Dataset data, Stepping stepping, double[] times) {
        return Simulator.of(model, data).run(stepping, times);
    }
}
