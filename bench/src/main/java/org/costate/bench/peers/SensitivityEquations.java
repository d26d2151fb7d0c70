package org.costate.bench.peers;

import java.util.Arrays;
import org.costate.bench.workload.Workload;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.ODEStateAndDerivative;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.AdaptiveStepsizeIntegrator;
import org.hipparchus.ode.nonstiff.DormandPrince54Integrator;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;

/** A model and its sensitivities as one system for Hipparchus, which spares the copies of its VariationalEquation. */
final class SensitivityEquations implements OrdinaryDifferentialEquation {
    private static final double TOLERANCE = 1e-8;

    /** An explicit method needs far more for one run of a stiff model, and is then given up. */
    private static final int MOST_EVALUATIONS = 2_000_000;

    private final HandModel model;
    private final AdaptiveStepsizeIntegrator integrator;
    private final double[] times;
    private final double[][] inputs;
    private final double[][] measured;
    private final double[] forcing;
    private final double[][] byStates;
    private final double[][] byUnknowns;
    final double[] parameters;
    final double[] scales;
    final double[] residuals;
    final double[][] jacobian;
    private int next;

    SensitivityEquations(HandModel model, Workload workload, boolean eighthOrder) {
        this.model = model;
        times = workload.column("t");
        inputs = workload.model().inputs().stream().map(workload::column).toArray(double[][]::new);
        measured = workload.model().observed().stream().map(workload::column).toArray(double[][]::new);
        forcing = new double[inputs.length];
        int states = model.sizes.length;
        int unknowns = workload.model().parameters().size();
        byStates = new double[states][states];
        byUnknowns = new double[states][unknowns];
        parameters = new double[unknowns];
        scales = new double[unknowns];
        residuals = new double[times.length * measured.length];
        jacobian = new double[residuals.length][unknowns];
        // The states alone choose the steps, as in Costate.
        double[] absolute = new double[states * (unknowns + 1)];
        Arrays.setAll(absolute, i -> i < states ? TOLERANCE * model.sizes[i] : Double.MAX_VALUE);
        double[] relative = new double[absolute.length];
        Arrays.fill(relative, TOLERANCE);
        double span = times[times.length - 1];
        integrator = eighthOrder
                ? new DormandPrince853Integrator(0, span, absolute, relative)
                : new DormandPrince54Integrator(0, span, absolute, relative);
        integrator.setMaxEvaluations(inputs.length > 0 ? MOST_EVALUATIONS / times.length : MOST_EVALUATIONS);
        if (inputs.length > 0) {
            integrator.setInitialStepSize(times[1]);
        } else {
            integrator.addStepHandler(step -> {
                while (next < times.length
                        && times[next] <= step.getCurrentState().getTime() * (1 + 1e-12)) {
                    compare(step.getInterpolatedState(times[next]).getPrimaryState());
                }
            });
        }
    }

    /** Fills the residuals and the Jacobian, at the parameters and scales that have been set. */
    void run() {
        double[] initial = new double[getDimension()];
        model.start(parameters, scales, measured[0][0], initial);
        next = 0;
        if (inputs.length == 0) {
            integrator.integrate(this, new ODEState(0, initial), times[times.length - 1]);
            return;
        }
        // Inputs have a kink at each sample, which a step should not cross.
        compare(initial);
        ODEState state = new ODEState(0, initial);
        while (next < times.length) {
            ODEStateAndDerivative reached = integrator.integrate(this, state, times[next]);
            compare(reached.getPrimaryState());
            state = reached;
        }
    }

    private void compare(double[] y) {
        for (int i = 0; i < measured.length; i++) {
            int row = next * measured.length + i;
            residuals[row] = model.weights[i] * y[i] - measured[i][next];
            for (int j = 0; j < parameters.length; j++) {
                jacobian[row][j] = model.weights[i] * y[model.tangent(j, i)];
            }
        }
        next++;
    }

    @Override
    public int getDimension() {
        return byStates.length * (parameters.length + 1);
    }

    @Override
    public double[] computeDerivatives(double t, double[] y) {
        for (int i = 0; i < inputs.length; i++) {
            double share = (t - times[next - 1]) / (times[next] - times[next - 1]);
            forcing[i] = inputs[i][next - 1] + share * (inputs[i][next] - inputs[i][next - 1]);
        }
        double[] rates = new double[y.length];
        model.evaluate(y, parameters, forcing, rates, byStates, byUnknowns);
        for (int j = 0; j < parameters.length; j++) {
            int first = model.tangent(j, 0);
            for (int i = 0; i < byStates.length; i++) {
                double sum = byUnknowns[i][j] * scales[j];
                for (int k = 0; k < byStates.length; k++) {
                    sum += byStates[i][k] * y[first + k];
                }
                rates[first + i] = sum;
            }
        }
        return rates;
    }
}
