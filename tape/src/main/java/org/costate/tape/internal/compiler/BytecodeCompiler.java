package org.costate.tape.internal.compiler;

import java.util.Optional;
import java.util.function.Supplier;
import org.costate.tape.internal.bytecode.CompiledTape;
import org.costate.tape.internal.bytecode.ScanClass;
import org.costate.tape.internal.derivative.Differentiation;
import org.costate.tape.internal.graph.Kernel;
import org.costate.tape.internal.graph.Scan;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.TapeCompiler;
import org.costate.tape.internal.graph.Variables;

/** Differentiates tapes with Symja, and compiles them with ASM. */
public final class BytecodeCompiler implements TapeCompiler {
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
