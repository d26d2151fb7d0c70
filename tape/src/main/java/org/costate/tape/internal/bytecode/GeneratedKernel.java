package org.costate.tape.internal.bytecode;

import org.costate.tape.internal.graph.Kernel;

/** What every generated class extends: it adds the two methods of a {@link Kernel}. */
abstract class GeneratedKernel implements Kernel {
    /** See {@link Store#MEMORY}. */
    final double[] memory;
    /** The indices of the loops that do not run evenly. */
    final int[] table;

    GeneratedKernel(double[] memory, int[] table) {
        this.memory = memory;
        this.table = table;
    }
}
