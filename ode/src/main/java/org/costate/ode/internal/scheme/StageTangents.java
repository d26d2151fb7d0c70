package org.costate.ode.internal.scheme;

import java.util.Arrays;
import java.util.Objects;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.tableau.StageAlgebra;
import org.costate.ode.internal.tableau.StepEquation;
import org.costate.ode.internal.tableau.StepVector.Role;
import org.costate.tape.internal.graph.Lazy;
import org.jspecify.annotations.Nullable;

/**
 * Computes the tangents of a step in arrays. With J and P the derivatives of the rates for the state and the parameters,
 * and dZ the known part of the tangent of a stage's state, the tangent of its slope solves (I - h a[i][i] J) dk = J dZ +
 * P dp.
 */
final class StageTangents implements StageAlgebra {
    final StepArrays tangents;

    private final Stages stages;
    private final Lazy<Directions> none;
    private final double[] timeDerivative;
    private @Nullable Directions directions;
    private double fromSpeed;
    private double toSpeed;

    StageTangents(Stages stages) {
        this.stages = stages;
        tangents = stages.newArrays();
        none = new Lazy<>(() -> Directions.single(stages.context.coordinateCount()));
        timeDerivative = new double[stages.size];
    }

    /** Prepares to carry a block of tangents through the step in place, with the step's ends held. */
    StageTangents of(double[] block, Directions newDirections) {
        directions = newDirections;
        fromSpeed = 0;
        toSpeed = 0;
        tangents.setWidth(newDirections.count());
        tangents.bind(Role.START, 0, block);
        tangents.bind(Role.END, 0, block);
        // A stage's state is needed only until its slope is known, and one array for all stays in the cache.
        for (int stage = 1; stage < stages.tableau.stages(); stage++) {
            tangents.bind(Role.STAGE, stage, tangents.get(Role.STAGE, 0));
        }
        return this;
    }

    /** Prepares to write the tangent that comes from moving the step's ends at these speeds, and nothing else. */
    StageTangents ofEnds(double newFromSpeed, double newToSpeed, double[] result) {
        Arrays.fill(result, 0);
        of(result, none.get());
        fromSpeed = newFromSpeed;
        toSpeed = newToSpeed;
        return this;
    }

    @Override
    public void combine(StepEquation equation) {
        tangents.combine(equation, stages.length(), toSpeed - fromSpeed, stages.values);
    }

    @Override
    public boolean solve(int stage) {
        Directions moving = Objects.requireNonNull(directions);
        double[] state = stages.visit(stage);
        double[] slopes = tangents.get(Role.SLOPE, stage);
        boolean isImplicit = stages.tableau.diagonal(stage) != 0;
        double[] entries = isImplicit ? stages.rates.linearize(state) : slopes;
        if (isImplicit) {
            stages.rates.multiply(state, tangents.get(Role.STAGE, stage), moving, slopes);
        } else {
            stages.rates.product(state, tangents.get(Role.STAGE, stage), moving, slopes);
        }
        double speed = fromSpeed + stages.tableau.c()[stage] * (toSpeed - fromSpeed);
        if (speed != 0) {
            stages.rates.timeDerivative(state, timeDerivative);
            Blocks.addMultiple(slopes, speed, timeDerivative, stages.size);
        }
        if (isImplicit) {
            solveImplicit(stage, entries, slopes, moving.count());
        }
        stages.mass.multiply(slopes, moving.count());
        return true;
    }

    private void solveImplicit(int stage, double[] entries, double[] block, int count) {
        stages.factorized(stage, entries).solve(block, count);
        if (stages.mass.isSingular()) {
            double[] changes = tangents.get(Role.ALGEBRAIC, stage);
            Arrays.fill(changes, 0);
            stages.mass.copyAlgebraic(block, changes, count);
        }
    }
}
