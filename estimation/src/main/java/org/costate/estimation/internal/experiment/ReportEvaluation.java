package org.costate.estimation.internal.experiment;

import java.util.ArrayList;
import java.util.List;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.estimation.internal.objective.ResidualSource.ReportValue;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Tape;

/** Evaluates a model's reports. One that depends on an experiment's own values is given for each experiment. */
final class ReportEvaluation {
    private ReportEvaluation() {}

    static List<ReportValue> at(double[] point, List<ExperimentPlan> plans, UnknownLayout layout) {
        ModelDefinition model = plans.get(0).definition();
        if (model.reports().isEmpty()) {
            return List.of();
        }
        Differentiable reports = ModelFormulas.of(plans.get(0).model()).reports();
        Tape tape = reports.tape();
        boolean[] separate = tape.reachedFrom(node ->
                plans.size() > 1 && tape.isLoad(node, Port.PARAMETER) && model.isPerExperiment(tape.index(node)));
        SparseJacobian jacobian = reports.jacobian();
        List<ReportValue> results = new ArrayList<>();
        for (int experiment = 0; experiment < plans.size(); experiment++) {
            ExperimentPlan plan = plans.get(experiment);
            double[] parameters = plan.values(layout.slots(experiment).coordinates(point));
            double[] values = tape.evaluate(parameters);
            double[] entries = jacobian.entries().evaluate(parameters);
            for (int report = 0; report < values.length; report++) {
                boolean own = separate[tape.result(report)];
                if (own || experiment == 0) {
                    String name = model.reports().get(report)
                            + (own ? "@" + plan.data().name() : "");
                    results.add(new ReportValue(
                            name,
                            values[report],
                            gradient(jacobian, entries, report, layout.slots(experiment), point.length)));
                }
            }
        }
        return results;
    }

    private static double[] gradient(
            SparseJacobian jacobian, double[] entries, int report, SlotMap slots, int unknowns) {
        double[] gradient = new double[unknowns];
        for (int entry = jacobian.rowStarts()[report]; entry < jacobian.rowStarts()[report + 1]; entry++) {
            slots.addDerivative(jacobian.columns()[entry], entries[entry], gradient);
        }
        return gradient;
    }
}
