package org.costate.ode.internal.control;

import java.util.List;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.text.Numbers;
import org.costate.ode.internal.linear.ExactStepper;
import org.costate.ode.internal.scheme.Stepper;

/**
 * Takes exact steps straight to each limit, but for two reasons. A switch of the state is searched for along a cubic,
 * which must follow the step. And a step adds a change to the state, which leaves no digits of one that all but vanishes.
 *
 * @param keepsDigits whether small values matter in themselves, and not only beside the largest
 */
record ExactControl(ExactStepper stepper, ModelDefinition model, boolean watchesState, boolean keepsDigits)
        implements StepControl {
    /** The norm of hA at which the cubic is right to about 1e-6. */
    private static final double CUBIC_REACH = 0.125;

    private static final double MOST_DECAY = 1e-4;
    private static final double NEAR_UNDERFLOW = 1e-290;

    @Override
    public List<Stepper> steppers() {
        return List.of(stepper);
    }

    @Override
    public double advance(double from, double limit, double[] state, double[] next) {
        double shortest = 64 * Math.ulp(Math.max(Math.abs(from), 1e-30 * (limit - from)));
        double reach = watchesState ? Math.max(shortest, CUBIC_REACH / stepper.norm()) : Double.POSITIVE_INFINITY;
        for (double to = reach < limit - from ? from + reach : limit; ; to = from + (to - from) / 4) {
            if (!stepper.step(from, to, state, next)) {
                throw Failures.ofStep(
                        model,
                        stepper,
                        state,
                        "the exact step from t = " + Numbers.brief(from) + " has no finite result",
                        "start from other values");
            }
            if (!keepsDigits || to - from <= shortest || !vanishes(state, next)) {
                return to;
            }
        }
    }

    private static boolean vanishes(double[] state, double[] next) {
        for (int i = 0; i < state.length; i++) {
            if (Math.abs(next[i]) < MOST_DECAY * Math.abs(state[i]) && Math.abs(state[i]) > NEAR_UNDERFLOW) {
                return true;
            }
        }
        return false;
    }
}
