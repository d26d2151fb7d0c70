package org.costate.ode.internal.control;

import java.util.List;
import java.util.stream.Stream;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.scheme.Stepper;

/**
 * Steps the last interval of an endless grid with the stiff scheme, whatever steps the others. No other scheme can take
 * ever longer steps, and an explicit one keeps trembling at the size of its tolerance.
 */
final class EndlessControl implements StepControl {
    private final Context context;
    private final StepControl usual;
    private final StepControl stiff;
    private boolean isInLast;

    EndlessControl(Context context, StepControl usual, StepControl stiff) {
        this.context = context;
        this.usual = usual;
        this.stiff = stiff;
    }

    private StepControl chosen() {
        return isInLast ? stiff : usual;
    }

    @Override
    public List<Stepper> steppers() {
        return Stream.concat(usual.steppers().stream(), stiff.steppers().stream())
                .toList();
    }

    @Override
    public Stepper stepper() {
        return chosen().stepper();
    }

    @Override
    public void forget() {
        usual.forget();
        stiff.forget();
    }

    @Override
    public void start(double[] state) {
        isInLast = false;
        usual.start(state);
    }

    @Override
    public double advance(double from, double limit, double[] state, double[] next) {
        if (!isInLast && context.grid().leadsToRest(context.interval())) {
            isInLast = true;
            context.moveTo(from);
            stiff.start(state);
        }
        return chosen().advance(from, limit, state, next);
    }

    @Override
    public void jumped(double time, double[] state) {
        chosen().jumped(time, state);
    }

    @Override
    public boolean rejectsStep(double time, double[] state) {
        return chosen().rejectsStep(time, state);
    }

    @Override
    public boolean rejectsRun() {
        return usual.rejectsRun() || (isInLast && stiff.rejectsRun());
    }

    @Override
    public Runnable checkpoint() {
        boolean saved = isInLast;
        Runnable ofChosen = chosen().checkpoint();
        return () -> {
            isInLast = saved;
            ofChosen.run();
        };
    }
}
