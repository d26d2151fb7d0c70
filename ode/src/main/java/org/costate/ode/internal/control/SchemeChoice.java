package org.costate.ode.internal.control;

import java.util.List;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.ode.internal.scheme.EmbeddedStepper;

/**
 * Chooses between an explicit and a stiff stepper by the work that each needs. It goes by the <em>reach</em> of a step:
 * its length times the rate of the fastest mode. While that mode holds explicit steps back, and the stops leave room for
 * much longer ones, it tries the stiff stepper. It returns when explicit steps would have been cheaper.
 *
 * <p>StabilityTest holds the constants.
 */
final class SchemeChoice {
    /** A mode that its steps resolve has a reach near 4 times the fifth root of the tolerance. Well above, it only holds them back. */
    private static final double SLAVED = 25;

    private static final double MOST_RESOLVED_REACH = 1.5;
    /** How many explicit steps a stiff one costs at least. */
    private static final double LEAST_COST = 3;

    /** How many pieces of a multistep curve make one stiff step, and how many explicit steps those cost at least. */
    private static final double PIECES = 2.5;

    private static final double LEAST_COST_OF_PIECES = 1.5;
    /** How many stiff steps' worth of work must seem wasted before a change, and must be left to save. */
    private static final double EVIDENCE = 5;

    private static final double LEFT = 30;
    private static final int MOST_PATIENCE = 64;

    private final List<EmbeddedStepper> steppers;
    private final Dynamics dynamics;
    private final Context context;
    private final boolean takesBdf;
    private final double leastCost;
    private final boolean passesStops;
    private double cost = Double.NaN;
    private double resolvedReach;
    private int chosen;
    /** The work that the other stepper might have saved of late, in explicit steps. */
    private double regret;
    /** The work that the stiff stepper has saved since it was chosen, and the explicit one's reach until then. */
    private double saved;

    private double explicitReach;
    /** By how much the evidence for the stiff stepper must exceed the usual. It doubles with each vain try. */
    private int patience;

    /**
     * Creates a choice.
     *
     * @param steppers one, or the explicit and then the stiff one
     */
    SchemeChoice(List<EmbeddedStepper> steppers, Method method, Context context) {
        this.steppers = steppers;
        this.context = context;
        dynamics = method.dynamics();
        takesBdf = method.takesBdf();
        leastCost = takesBdf ? LEAST_COST_OF_PIECES : LEAST_COST;
        passesStops = takesBdf
                && dynamics.inputsRead().length == 0
                && Double.isInfinite(method.stepping().step());
    }

    EmbeddedStepper chosen() {
        return steppers.get(chosen);
    }

    /** Tells whether there is an explicit stepper, for whose sake the fastest mode must be known. */
    boolean hasExplicit() {
        return Double.isFinite(steppers.get(0).stabilityLimit());
    }

    boolean canStiffen() {
        return chosen + 1 < steppers.size();
    }

    /** Returns up to which reach the fastest mode plays no part in the choice. */
    double resolvedReach() {
        return resolvedReach;
    }

    void start(double tolerance) {
        resolvedReach = Math.min(
                MOST_RESOLVED_REACH,
                SLAVED * Math.pow(tolerance, 1.0 / steppers.get(0).errorOrder()));
        chosen = 0;
        regret = 0;
        patience = 1;
    }

    void stiffen(double reach) {
        chosen = 1;
        regret = 0;
        saved = 0;
        explicitReach = reach;
    }

    /** Sees a step, and chooses the stepper for the next. */
    void weigh(double from, double to, double reach) {
        if (chosen == 1) {
            weighStiff(1, reach);
        } else if (reach <= resolvedReach) {
            regret = regret > 1 ? regret - 1 : 0;
        } else if (canStiffen()) {
            weighHeldBack(to - from, to, reach);
        }
    }

    private void weighHeldBack(double length, double time, double reach) {
        Grid grid = context.grid();
        double gap = grid.stop(context.interval() + 1) - grid.stop(context.interval());
        double stepsPerGap = (passesStops ? grid.span() : gap) / length;
        double stepsLeft = (grid.stop(grid.size() - 1) - time) / length;
        regret = Math.max(0, regret + 1 - leastCost / stepsPerGap);
        // The true cost is asked last, for it takes the plan of a factorization.
        if (regret >= patience * EVIDENCE * leastCost
                && regret >= patience * EVIDENCE * cost()
                && stepsPerGap > cost()
                && stepsLeft > LEFT * cost()) {
            stiffen(reach);
        }
    }

    /** Sees some pieces of a multistep curve. */
    void weighPieces(int count, double reach) {
        weighStiff(count / PIECES, PIECES * reach);
    }

    private void weighStiff(double steps, double reach) {
        double gain = steps * (Math.max(1, reach / explicitReach) - cost());
        saved += gain;
        regret = Math.max(0, regret - gain);
        if (regret > 2 * EVIDENCE * cost()) {
            patience = saved > 0 ? 1 : Math.min(MOST_PATIENCE, 2 * patience);
            chosen = 0;
            regret = 0;
        }
    }

    /** Returns how many explicit steps a stiff one costs, from a count of the operations of each. */
    private double cost() {
        if (Double.isNaN(cost)) {
            double states = dynamics.states();
            double rates = dynamics.rates().tape().size();
            double factors = dynamics.elimination().entries();
            double explicit = 6 * rates + 60 * states;
            double stiff = 14 * rates + 100 * states + factors * (50 + 2 * factors / states);
            double piece = 2 * rates
                    + 50 * states
                    + 4 * factors
                    + dynamics.elimination().products() / 4.0
                    + 600;
            cost = Math.max(leastCost, (takesBdf ? PIECES * piece : stiff) / explicit);
        }
        return cost;
    }

    Runnable checkpoint() {
        int savedChosen = chosen;
        int savedPatience = patience;
        double[] numbers = {regret, saved, explicitReach};
        return () -> {
            chosen = savedChosen;
            patience = savedPatience;
            regret = numbers[0];
            saved = numbers[1];
            explicitReach = numbers[2];
        };
    }
}
