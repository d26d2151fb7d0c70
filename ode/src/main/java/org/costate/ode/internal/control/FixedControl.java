package org.costate.ode.internal.control;

import java.util.List;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.ode.internal.scheme.Stepper;

/** Steps straight to each limit. */
record FixedControl(Stepper stepper, ModelDefinition model) implements StepControl {
    @Override
    public List<Stepper> steppers() {
        return List.of(stepper);
    }

    @Override
    public double advance(double from, double limit, double[] state, double[] next) {
        if (stepper.step(from, limit, state, next)) {
            return limit;
        }
        throw Failures.ofStep(
                model,
                stepper,
                state,
                "the " + stepper.scheme() + " step from t = " + Numbers.brief(from) + " has no finite result",
                "start from other values, take a shorter " + Setting.STEP + ", or use " + Setting.SCHEME.to("auto"));
    }
}
