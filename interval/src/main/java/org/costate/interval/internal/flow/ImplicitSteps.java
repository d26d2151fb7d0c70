package org.costate.interval.internal.flow;

import java.util.Optional;
import java.util.function.DoubleFunction;
import org.costate.interval.Integration;
import org.costate.interval.Interval;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.problem.Segment;
import org.costate.interval.internal.taylor.Monomials;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Decides when an {@link ImplicitStepper} takes the place of Taylor series, and how long its steps are: always if an input
 * has an error, and otherwise while it can step over a fast mode that has died out. Nothing here bears on truth.
 */
final class ImplicitSteps {
    /** Newton's matrices have up to nine rows for each state, and the curves as many terms as this. */
    private static final int MOST_STATES = 40;

    private static final int HIGHEST_ORDER = 12;
    private static final int USUAL_TERMS = 170;
    private static final int MOST_TERMS = 3000;

    /** After a failure so many explicit steps are taken, and half as many again after each further one. */
    private static final int FIRST_WAIT = 4;

    /** A mode is not what limits explicit steps if it decays by less than this share in one. */
    private static final double LIMITING = 0.05;

    /** Where an input has an error, steps of order 1 take over below this share of the time that remains. */
    private static final double SHORTEST_SHARE = 1e-6;

    private final ValidatedModel dynamics;
    private final StateSet set;
    private final CentreJacobian centre;
    private final boolean disturbed;
    private final int order;
    private final boolean allowed;
    private @Nullable ImplicitStepper stepper;
    private @Nullable Valuation unprepared;

    /** The length to try next, or 0 while steps are explicit. */
    private double proposal;

    private double shortest;
    private double explicitLength;
    private int wait;
    private int patience;

    ImplicitSteps(ValidatedModel dynamics, StateSet set) {
        this.dynamics = dynamics;
        this.set = set;
        this.centre = new CentreJacobian(dynamics.rates(), set);
        this.disturbed = dynamics.isDisturbed();
        Monomials monomials = set.algebra.monomials();
        int variables = monomials.variables() + 1;
        this.order = Math.max(
                Monomials.orderWithin(variables, HIGHEST_ORDER, USUAL_TERMS),
                Monomials.orderWithin(variables, monomials.order() + 2, MOST_TERMS));
        Integration integration = dynamics.integration();
        boolean automatic = dynamics.usesTaylorModels()
                && integration.order().isEmpty()
                && integration.step().isEmpty();
        this.allowed = (disturbed || automatic) && set.size <= MOST_STATES && order > monomials.order();
    }

    /** Starts anew, with the set's parameters; the guide bounds the rates' nodes over them until the next start. */
    void prepare(Valuation guide) {
        unprepared = guide;
        proposal = 0;
        patience = FIRST_WAIT;
        wait = disturbed ? 0 : FIRST_WAIT;
    }

    void noteExplicitStep(double length) {
        explicitLength = length;
        wait--;
    }

    /** Takes a step if it should and can, and returns the instant that it reached. The function ends a step of a length. */
    Optional<Interval> step(Segment segment, Interval now, double remaining, DoubleFunction<Interval> end) {
        if (!allowed || (proposal == 0 && wait > 0)) {
            return Optional.empty();
        }
        if (disturbed) {
            shortest = SHORTEST_SHARE * Math.abs(remaining);
            proposal = proposal > 0 ? Math.max(proposal, shortest) : Math.abs(remaining);
        } else if (proposal == 0) {
            shortest = shortestThatPays(segment, now, Math.signum(remaining));
            proposal = shortest <= Math.abs(remaining) ? shortest : 0;
        }
        while (proposal > 0) {
            double length = Math.min(proposal, Math.abs(remaining));
            Interval next = end.apply(length);
            double excess = stepper().take(segment, now, next);
            double factor = TaylorStepControl.factor(excess, stepper().order());
            if (excess <= 1) {
                proposal = Math.max(length < proposal ? proposal : shortest, length * factor);
                return Optional.of(next);
            }
            proposal = length > shortest ? Math.max(shortest, length * Math.min(factor, 0.7)) : 0;
        }
        wait = patience;
        patience += patience / 2;
        return Optional.empty();
    }

    private double shortestThatPays(Segment segment, Interval now, double direction) {
        DMatrixRMaj jacobian = centre.at(segment, now.midpoint(), state -> set.algebra.centre(set.polynomials + state));
        double decay = jacobian == null ? 0 : CentreJacobian.fastestDecay(jacobian, direction);
        return decay * explicitLength > LIMITING
                ? Math.max(CentreJacobian.STIFF / decay, 2 * explicitLength)
                : Double.POSITIVE_INFINITY;
    }

    /** Most models never need the stepper, so it is made and prepared late. */
    private ImplicitStepper stepper() {
        if (stepper == null) {
            stepper = new ImplicitStepper(dynamics, set, centre, order);
        }
        if (unprepared != null) {
            stepper.prepare(unprepared);
            unprepared = null;
        }
        return stepper;
    }
}
