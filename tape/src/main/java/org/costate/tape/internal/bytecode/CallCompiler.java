package org.costate.tape.internal.bytecode;

import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.function.Consumer;

/**
 * Turns a list of calls on an array of registers into straight-line bytecode. The symbolic module provides it as a
 * service; it is thread-safe.
 */
public interface CallCompiler {
    /**
     * Compiles calls of static methods that take the registers and then some {@code int}s, and return nothing.
     *
     * @param owner a lookup with full access to the class that has the methods
     * @return a program that makes the calls in order, and keeps no state
     */
    Consumer<double[]> compile(MethodHandles.Lookup owner, List<Call> calls);

    /** One call: the method's name, and its arguments after the registers. */
    record Call(String method, int[] arguments) {}
}
