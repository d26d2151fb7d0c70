package org.costate.ode.internal.control;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.costate.core.ModelFailureException;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.ode.internal.linear.Conditioning;
import org.costate.ode.internal.scheme.Stepper;
import org.jspecify.annotations.Nullable;

/**
 * Takes exact steps unless the {@link Conditioning} of a run's parameters would spoil them. Adaptive steps evaluate the
 * rates as they were typed, and so keep a slow rate that the matrix loses.
 */
final class FallbackControl implements StepControl {
    /** Where exact steps were asked for, they are refused only if their error would show in six printed digits. */
    private static final double INTOLERABLE = 1e-6;

    private final StepControl exact;
    private final Conditioning conditioning;
    private final @Nullable Supplier<StepControl> maker;
    private final ModelText text;
    private final List<Stepper> steppers;
    private @Nullable StepControl adaptive;
    private StepControl chosen;

    /**
     * Creates a control.
     *
     * @param maker makes the adaptive control when it is first needed; null if exact steps were asked for
     */
    FallbackControl(
            StepControl exact, Conditioning conditioning, @Nullable Supplier<StepControl> maker, ModelText text) {
        this.exact = exact;
        this.conditioning = conditioning;
        this.maker = maker;
        this.text = text;
        steppers = new ArrayList<>(exact.steppers());
        chosen = exact;
    }

    @Override
    public List<Stepper> steppers() {
        return Collections.unmodifiableList(steppers);
    }

    @Override
    public Stepper stepper() {
        return chosen.stepper();
    }

    @Override
    public void forget() {
        double error = conditioning.error();
        if (maker == null && error > INTOLERABLE) {
            throw new ModelFailureException(text.place(0)
                    + ": the fast and slow rates are so far apart that rounding gives the exact scheme a relative error of "
                    + Numbers.rounded(Math.min(1, error), 1) + "; use " + Setting.SCHEME.to("auto"));
        }
        chosen = maker == null || error <= Conditioning.HARMLESS ? exact : adaptive(maker);
        chosen.forget();
    }

    private StepControl adaptive(Supplier<StepControl> source) {
        if (adaptive == null) {
            adaptive = source.get();
            steppers.addAll(adaptive.steppers());
        }
        return adaptive;
    }

    @Override
    public void start(double[] state) {
        chosen.start(state);
    }

    @Override
    public double advance(double from, double limit, double[] state, double[] next) {
        return chosen.advance(from, limit, state, next);
    }

    @Override
    public void jumped(double time, double[] state) {
        chosen.jumped(time, state);
    }

    @Override
    public boolean rejectsStep(double time, double[] state) {
        return chosen.rejectsStep(time, state);
    }

    @Override
    public boolean rejectsRun() {
        return chosen.rejectsRun();
    }

    @Override
    public Runnable checkpoint() {
        return chosen.checkpoint();
    }
}
