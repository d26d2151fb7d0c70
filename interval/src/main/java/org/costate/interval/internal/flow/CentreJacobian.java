package org.costate.interval.internal.flow;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.problem.Segment;
import org.costate.interval.internal.taylor.Algebra;
import org.costate.interval.internal.taylor.Expansion;
import org.costate.interval.internal.taylor.IntervalAlgebra;
import org.costate.interval.internal.taylor.SeriesProgram;
import org.costate.interval.internal.taylor.TaylorModel;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.jspecify.annotations.Nullable;

/** The Jacobian of the rates at one point in the middle of a set. It guides implicit steps, and proves nothing. */
final class CentreJacobian {
    /** A step is stiff if a mode decays by a factor of e to this power in it. */
    static final double STIFF = 3;

    private final SeriesProgram program;
    private final StateSet set;
    private final Expansion variations;
    private final Valuation values;

    CentreJacobian(SeriesProgram program, StateSet set) {
        this.program = program;
        this.set = set;
        this.variations = Expansion.withVariations(program, new IntervalAlgebra(), 0);
        this.values = program.valuation();
    }

    /** Returns the Jacobian at a time and some states, or null if it is not finite. */
    @Nullable
    DMatrixRMaj at(Segment segment, double time, IntToDoubleFunction states) {
        int size = set.size;
        Interval[] point = IntStream.range(0, size)
                .mapToObj(state -> TaylorModel.ball(states.applyAsDouble(state), 0))
                .toArray(Interval[]::new);
        Interval[][] signals = {middles(segment.signals(Interval.of(time))[0])};
        Algebra algebra = variations.algebra();
        for (int row = 0; row < size; row++) {
            algebra.set(variations.state(row, 0), point[row]);
            for (int column = 0; column < size; column++) {
                algebra.set(variations.state(size + row * size + column, 0), Interval.of(row == column ? 1 : 0));
            }
        }
        values.evaluate(middles(set.parameters), signals[0], point);
        variations.begin(values, program.choices(values), signals);
        DMatrixRMaj jacobian = new DMatrixRMaj(size, size);
        Arrays.setAll(
                jacobian.data,
                entry -> algebra.range(variations.result(size + entry, 0)).midpoint());
        return Arrays.stream(jacobian.data).allMatch(Double::isFinite) ? jacobian : null;
    }

    private static Interval[] middles(Interval[] box) {
        return Arrays.stream(box)
                .map(side -> TaylorModel.ball(side.midpoint(), 0))
                .toArray(Interval[]::new);
    }

    /** Returns the fastest rate at which a mode decays as time goes in a direction, or 0. */
    static double fastestDecay(DMatrixRMaj jacobian, double direction) {
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(jacobian.numRows, false, false);
        int count = eigen.decompose(jacobian.copy()) ? eigen.getNumberOfEigenvalues() : 0;
        return IntStream.range(0, count)
                .mapToDouble(mode -> -direction * eigen.getEigenvalue(mode).real)
                .reduce(0, Math::max);
    }

    /** Returns the axes for a step of twice a length. Where states only raise each other, their own lose nothing. */
    static Modes modesOf(DMatrixRMaj jacobian, double halfStep) {
        int size = jacobian.numRows;
        boolean cooperative = IntStream.range(0, size * size)
                .allMatch(entry -> entry % (size + 1) == 0 || halfStep * jacobian.data[entry] >= 0);
        return cooperative && fastestDecay(jacobian, 2 * halfStep) < STIFF / 2
                ? Modes.ofStates(size)
                : Modes.of(jacobian);
    }
}
