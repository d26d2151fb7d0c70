package org.costate.ode.internal.integration;

import java.util.Arrays;
import org.costate.ode.internal.control.Method;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.RunSettings;
import org.costate.ode.internal.dynamics.StepTally;
import org.costate.ode.internal.transition.AdjointSweep;
import org.costate.ode.internal.transition.TangentSweep;
import org.costate.ode.internal.transition.Transition;
import org.costate.tape.internal.graph.Arithmetic;

/**
 * The steady start of several experiments that come to rest under the same conditions. It is found once for each point,
 * and so are its derivatives for all its unknowns, of which each experiment takes what it needs. Their threads share it.
 */
public final class SharedStart {

    private final Context context;
    private final Transition toRest;
    private final int[] slotsRead;
    private final int[] unknowns;
    private final Directions each;
    private final StepTally work = new StepTally();
    private final double[] rest;
    private final double[] jacobian;
    private final double[] coordinates;
    private boolean hasRest;
    private boolean hasJacobian;

    /**
     * Creates the start.
     *
     * @param context one like that of any of the experiments, for it to keep
     * @param slotsRead all on which the rest depends
     * @param unknowns those of them whose derivatives will be asked for
     */
    public SharedStart(Method method, Context context, int[] slotsRead, int[] unknowns, long memoryBudget) {
        this.context = context;
        this.slotsRead = slotsRead;
        this.unknowns = unknowns;
        toRest = Origins.steadyStart(method, context, unknowns, memoryBudget);
        each = Directions.each(context.coordinateCount(), unknowns);
        rest = new double[method.dynamics().states()];
        jacobian = new double[rest.length * unknowns.length];
        coordinates = new double[context.coordinateCount()];
    }

    /**
     * Returns the transition with which one of the experiments begins.
     *
     * @param pays whether the work counts as that experiment's. One of them should, whichever comes first
     */
    public Transition of(Context experiment, boolean pays) {
        return new Member(experiment, pays);
    }

    private void find(Context experiment) {
        RunSettings asked = experiment.settings().withWork(work);
        boolean isSame = hasRest && asked.equals(context.settings());
        for (int slot : slotsRead) {
            isSame &= coordinates[slot] == experiment.coordinate(slot);
        }
        if (!isSame) {
            hasRest = false;
            hasJacobian = false;
            work.clear();
            Arrays.setAll(coordinates, experiment::coordinate);
            context.setCoordinates(coordinates, asked);
            toRest.apply(rest);
            hasRest = true;
        }
    }

    private synchronized void write(Member member, double[] state) {
        find(member.experiment);
        member.pay();
        System.arraycopy(rest, 0, state, 0, rest.length);
    }

    /** The result stays as it is until the experiments go on to another point together. */
    private synchronized double[] jacobian(Member member) {
        if (!hasJacobian && unknowns.length > 0) {
            toRest.tangent(new TangentSweep(each, jacobian, new double[0], (stop, state) -> {}));
            hasJacobian = true;
        }
        member.pay();
        return jacobian;
    }

    private final class Member implements Transition {

        private final Context experiment;
        private final boolean pays;

        Member(Context experiment, boolean pays) {
            this.experiment = experiment;
            this.pays = pays;
        }

        void pay() {
            if (pays) {
                experiment.work().takeOver(work);
            }
        }

        @Override
        public void apply(double[] state) {
            write(this, state);
        }

        @Override
        public void tangent(TangentSweep sweep) {
            double[] slopes = jacobian(this);
            Arrays.fill(sweep.block(), 0, rest.length * sweep.count(), 0);
            for (int state = 0, entry = 0; state < rest.length; state++) {
                for (int coordinate : unknowns) {
                    sweep.directions().add(sweep.block(), state * sweep.count(), coordinate, slopes[entry++]);
                }
            }
        }

        @Override
        public void adjoint(AdjointSweep sweep) {
            double[] slopes = jacobian(this);
            for (int state = 0, entry = 0; state < rest.length; state++) {
                for (int coordinate : unknowns) {
                    sweep.gradient()[coordinate] += Arithmetic.chain(slopes[entry++], sweep.costate()[state]);
                }
            }
            Arrays.fill(sweep.costate(), 0);
        }

        @Override
        public long bytes() {
            return 0;
        }
    }
}
