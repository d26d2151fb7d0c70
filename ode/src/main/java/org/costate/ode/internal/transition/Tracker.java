package org.costate.ode.internal.transition;

import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Tracked;
import org.costate.tape.internal.graph.Port;

/** Arithmetic on the tracked numbers of a run. It records only what has a derivative. */
public record Tracker(Context context, Front front) {
    /** Evaluates a formula here and now. */
    public Tracked[] evaluate(Formula formula, int line) {
        double[] values = new double[formula.size()];
        context.moveTo(front.time());
        formula.evaluate(front.state(), values);
        int faulty = Blocks.firstNotFinite(values, 0, values.length);
        if (faulty >= 0) {
            throw formula.fault(front.state(), faulty).failure(line);
        }
        Differentiable source = formula.source();
        boolean moves = front.now().varies() && source.tape().reads(Port.SIGNAL);
        int first = Tracked.NONE;
        if (moves || source.varies()) {
            first = front.newRegisters(values.length);
            Snapshot snapshot = new Snapshot(context, formula, front.time(), front.state());
            front.apply(new Evaluation(snapshot, moves ? front.now().register() : Tracked.NONE, first));
        }
        Tracked[] results = new Tracked[values.length];
        for (int i = 0; i < values.length; i++) {
            results[i] = new Tracked(values[i], moves || source.varies(i) ? first + i : Tracked.NONE);
        }
        return results;
    }

    public Tracked sum(Tracked a, Tracked b) {
        return combine(a.value() + b.value(), a, 1, b, 1);
    }

    public Tracked times(double factor, Tracked a) {
        return combine(factor * a.value(), a, factor, Tracked.constant(0), 0);
    }

    public Tracked quotient(Tracked a, Tracked b) {
        double value = a.value() / b.value();
        return combine(value, a, 1 / b.value(), b, -value / b.value());
    }

    private Tracked combine(double value, Tracked a, double byA, Tracked b, double byB) {
        if (!b.varies() && (!a.varies() || byA == 1)) {
            return new Tracked(value, a.register());
        }
        if (!a.varies() && byB == 1) {
            return new Tracked(value, b.register());
        }
        int register = front.newRegisters(1);
        front.apply(new Combination(register, a.register(), byA, b.register(), byB));
        return new Tracked(value, register);
    }

    /** The derivative of one tracked number, from those of two others. */
    private record Combination(int register, int a, double byA, int b, double byB) implements Transition {
        private static final int BYTES = 48;

        @Override
        public void apply(double[] state) {
            // The state stays as it is.
        }

        @Override
        public void tangent(TangentSweep sweep) {
            int count = sweep.count();
            double[] registers = sweep.registers();
            for (int direction = 0; direction < count; direction++) {
                registers[register * count + direction] =
                        (a == Tracked.NONE ? 0 : byA * registers[a * count + direction])
                                + (b == Tracked.NONE ? 0 : byB * registers[b * count + direction]);
            }
        }

        @Override
        public void adjoint(AdjointSweep sweep) {
            sweep.add(a, byA * sweep.registers()[register]);
            sweep.add(b, byB * sweep.registers()[register]);
        }

        @Override
        public long bytes() {
            return BYTES;
        }
    }
}
