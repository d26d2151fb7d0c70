package org.costate.symbolic.internal;

import java.util.Optional;
import java.util.function.Supplier;
import org.costate.core.internal.tape.Kernel;
import org.costate.core.internal.tape.Scan;
import org.costate.core.internal.tape.SparseJacobian;
import org.costate.core.internal.tape.Tape;
import org.costate.core.internal.tape.TapeCompiler;
import org.costate.core.internal.tape.Variables;
import org.costate.symbolic.internal.bytecode.CompiledTape;
import org.costate.symbolic.internal.bytecode.ScanClass;
import org.costate.symbolic.internal.derivative.Differentiation;

/** Differentiates tapes with Symja, and compiles them with ASM. */
public final class SymbolicCompiler implements TapeCompiler {
    @Override
    public SparseJacobian jacobian(Tape tape, Variables variables) {
        return new Differentiation(tape, variables).jacobian();
    }

    @Override
    public Tape tangent(Tape tape, Variables variables) {
        return new Differentiation(tape, variables).tangent();
    }

    @Override
    public Tape adjoint(Tape tape, Variables variables) {
        return new Differentiation(tape, variables).adjoint();
    }

    @Override
    public Supplier<Kernel> compile(Tape tape) {
        return new CompiledTape(tape);
    }

    @Override
    public Optional<Supplier<Kernel>> compileIfShort(Tape tape) {
        CompiledTape compiled = new CompiledTape(tape);
        return compiled.isShort() ? Optional.of(compiled) : Optional.empty();
    }

    @Override
    public Optional<Scan> scan(Tape tape, Scan.Layout layout) {
        return ScanClass.compile(tape, layout);
    }
}
