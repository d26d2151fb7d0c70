package org.costate.ode.internal.transition;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.language.internal.Language;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.ode.internal.dynamics.Protocol;
import org.costate.ode.internal.dynamics.Tracked;
import org.junit.jupiter.api.Test;

class TransitionLogTest {
    private final List<String> seen = new ArrayList<>();
    private final StopVisitor visitor = (stop, state) -> seen.add(stop + ":" + state[0]);
    private final Context context = context();

    private static Context context() {
        ModelDefinition model = Language.compile("y' = 0\ny(0) = 0").definition();
        Grid grid = new Grid(model, new Protocol(0, List.of(), List.of()), new double[] {1}, List.of(), null);
        return new Context(model, grid, new double[0], 0);
    }

    private static void record(TransitionLog log, int visits) {
        double[] state = {0};
        for (int stop = 0; stop < visits; stop++) {
            log.apply(new Assignment(0, new Tracked(2, 0), true), state);
            log.visit(stop, state);
        }
    }

    @Test
    void sweepsSeeTheStatesOfTheRunInTheirOwnOrder() {
        TransitionLog log = new TransitionLog(context, 1 << 20);
        record(log, 500);
        log.clear();
        record(log, 3);
        double[] tangent = {0};
        log.sweep(new TangentSweep(Directions.single(0), tangent, new double[] {5}, visitor));
        double[] register = {0};
        log.sweep(new AdjointSweep(new double[] {7}, new double[0], register, visitor));
        assertThat(seen).containsExactly("0:2.0", "1:4.0", "2:6.0", "2:6.0", "1:4.0", "0:2.0");
        assertThat(tangent).containsExactly(15);
        assertThat(register).containsExactly(21);
    }

    @Test
    void aFullLogSaysSoAndStillLosesNothing() {
        TransitionLog log = new TransitionLog(context, 1000);
        record(log, 2);
        assertThat(log.isFull()).isFalse();
        log.clear();
        record(log, 1000);
        assertThat(log.isFull()).isTrue();
        log.sweep(new TangentSweep(Directions.single(0), new double[1], new double[1], visitor));
        assertThat(seen).hasSize(1000).startsWith("0:2.0").endsWith("999:2000.0");
        log.clear();
        assertThat(log.isFull()).isFalse();
    }
}
