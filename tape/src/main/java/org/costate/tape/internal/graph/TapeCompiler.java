package org.costate.tape.internal.graph;

import java.util.Optional;
import java.util.function.Supplier;

/** Differentiates tapes and turns them into bytecode. It is thread-safe. */
public interface TapeCompiler {
    /** Derives the Jacobian of a tape's results. */
    SparseJacobian jacobian(Tape tape, Variables variables);

    /**
     * Derives the product of the Jacobian with a vector, by forward accumulation. {@link Port#SEED} holds one element
     * for each variable.
     */
    Tape tangent(Tape tape, Variables variables);

    /**
     * Derives the product of the transposed Jacobian with a vector, by reverse accumulation. {@link Port#SEED} holds
     * one weight for each result. The part for the states is the new tape's results, and the rest its sums.
     */
    Tape adjoint(Tape tape, Variables variables);

    /** Compiles a tape once; each call of the supplier then gives a kernel for one thread. */
    Supplier<Kernel> compile(Tape tape);

    /** Does as {@link #compile}, unless the tape is too long to keep its values in the local variables of one method. */
    Optional<Supplier<Kernel>> compileIfShort(Tape tape);

    /** Does as {@link #compile}, but makes and compiles the tape only when a kernel is first asked for. */
    default Supplier<Kernel> compileLater(Supplier<Tape> tape) {
        Lazy<Supplier<Kernel>> compiled = new Lazy<>(() -> compile(tape.get()));
        return () -> compiled.get().get();
    }

    /** Compiles a tape into a loop, unless it is too long for that. */
    Optional<Scan> scan(Tape tape, Scan.Layout layout);
}
