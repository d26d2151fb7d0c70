package org.costate.ode.internal.dynamics;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.costate.tape.internal.graph.Kernel;
import org.costate.tape.internal.graph.Lazy;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Streamlining;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.TapeCompiler;
import org.costate.tape.internal.graph.Variables;

/** A tape with its kernel and those of its derivatives. Each is derived when first needed; threads share them. */
public final class Differentiable {
    private final Tape tape;
    private final Variables variables;
    private final Lazy<SparseJacobian> jacobian;
    private final Lazy<int[]> motions = new Lazy<>(this::findMotions);
    private final Lazy<Tape> adjoint;
    private final Lazy<boolean[]> varying;
    private final Supplier<Kernel> valueKernel;
    private final Supplier<Kernel> jacobianKernel;
    private final Supplier<Kernel> adjointKernel;
    private final Supplier<Kernel> plainAdjointKernel;
    private final Supplier<Kernel> productKernel;
    private final Supplier<Kernel> timeDerivativeKernel;

    public Differentiable(Tape tape, Variables variables, TapeCompiler compiler) {
        this.tape = tape;
        this.variables = variables;
        Variables signals = new Variables(0, 0, 0, Integer.MAX_VALUE);
        jacobian = new Lazy<>(() -> compiler.jacobian(tape, variables));
        adjoint = new Lazy<>(() -> compiler.adjoint(tape, variables));
        varying = new Lazy<>(() -> tape.reachedFrom(node ->
                tape.operation(node) == Operation.LOAD && variables.numberOf(tape.port(node), tape.index(node)) >= 0));
        valueKernel = compiler.compileLater(() -> tape);
        jacobianKernel = compiler.compileLater(() -> jacobian().entries());
        adjointKernel = compiler.compileLater(adjoint);
        plainAdjointKernel = compiler.compileLater(() -> Streamlining.of(adjoint()));
        productKernel = compiler.compileLater(() -> Streamlining.of(compiler.tangent(tape, variables)));
        timeDerivativeKernel = compiler.compileLater(() -> compiler.tangent(tape, signals));
    }

    public Tape tape() {
        return tape;
    }

    public Variables variables() {
        return variables;
    }

    /** Tells whether any result depends on any of the variables. */
    public boolean varies() {
        return IntStream.range(0, tape.resultCount()).anyMatch(this::varies);
    }

    /** Tells whether a result depends on any of the variables. */
    public boolean varies(int result) {
        return varying.get()[tape.result(result)];
    }

    public SparseJacobian jacobian() {
        return jacobian.get();
    }

    /** Returns each entry of the Jacobian that is not for a state, followed by its row. */
    int[] motions() {
        return motions.get();
    }

    private int[] findMotions() {
        SparseJacobian pattern = jacobian();
        IntStream.Builder found = IntStream.builder();
        for (int row = 0; row < pattern.rows(); row++) {
            for (int entry = pattern.rowStarts()[row]; entry < pattern.rowStarts()[row + 1]; entry++) {
                if (pattern.columns()[entry] >= variables.states()) {
                    found.add(entry).add(row);
                }
            }
        }
        return found.build().toArray();
    }

    public Tape adjoint() {
        return adjoint.get();
    }

    public Supplier<Kernel> valueKernel() {
        return valueKernel;
    }

    public Supplier<Kernel> jacobianKernel() {
        return jacobianKernel;
    }

    public Supplier<Kernel> adjointKernel() {
        return adjointKernel;
    }

    /** The adjoint with plain products; see {@link Streamlining}. */
    public Supplier<Kernel> plainAdjointKernel() {
        return plainAdjointKernel;
    }

    /** The product of the Jacobian with a seed for each variable, with plain products. */
    public Supplier<Kernel> productKernel() {
        return productKernel;
    }

    /** The derivative with respect to time at a fixed state; its seed is the slope of each signal. */
    public Supplier<Kernel> timeDerivativeKernel() {
        return timeDerivativeKernel;
    }
}
