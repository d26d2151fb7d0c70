package org.costate.core.internal.dynamics;

import java.util.function.Supplier;
import org.costate.core.internal.model.Lazy;
import org.costate.core.internal.tape.Kernel;
import org.costate.core.internal.tape.SparseJacobian;
import org.costate.core.internal.tape.Tape;
import org.costate.core.internal.tape.TapeCompiler;
import org.costate.core.internal.tape.Variables;

/** A tape with its kernel and those of its derivatives. Each is derived when first needed; threads share them. */
public final class Differentiable {
    private final Tape tape;
    private final Variables variables;
    private final Lazy<SparseJacobian> jacobian;
    private final Lazy<Tape> adjoint;
    private final Lazy<Supplier<Kernel>> valueKernel;
    private final Lazy<Supplier<Kernel>> jacobianKernel;
    private final Lazy<Supplier<Kernel>> adjointKernel;
    private final Lazy<Supplier<Kernel>> driftKernel;

    public Differentiable(Tape tape, Variables variables, TapeCompiler compiler) {
        this.tape = tape;
        this.variables = variables;
        Variables signals = new Variables(0, 0, 0, variables.firstSignal() + variables.signals());
        jacobian = new Lazy<>(() -> compiler.jacobian(tape, variables));
        adjoint = new Lazy<>(() -> compiler.adjoint(tape, variables));
        valueKernel = new Lazy<>(() -> compiler.compile(tape));
        jacobianKernel = new Lazy<>(() -> compiler.compile(jacobian().entries()));
        adjointKernel = new Lazy<>(() -> compiler.compile(adjoint()));
        driftKernel = new Lazy<>(() -> compiler.compile(compiler.tangent(tape, signals)));
    }

    public Tape tape() {
        return tape;
    }

    public Variables variables() {
        return variables;
    }

    public SparseJacobian jacobian() {
        return jacobian.get();
    }

    public Tape adjoint() {
        return adjoint.get();
    }

    public Supplier<Kernel> valueKernel() {
        return () -> valueKernel.get().get();
    }

    public Supplier<Kernel> jacobianKernel() {
        return () -> jacobianKernel.get().get();
    }

    public Supplier<Kernel> adjointKernel() {
        return () -> adjointKernel.get().get();
    }

    /** The derivative with respect to time at a fixed state; its seed is the slope of each signal. */
    public Supplier<Kernel> driftKernel() {
        return () -> driftKernel.get().get();
    }
}
