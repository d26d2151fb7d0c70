/** Benchmarks of the solvers, and the programs that measure the tables of their pages. All data is simulated. */
@NullMarked
package org.costate.bench.solvers;

import org.jspecify.annotations.NullMarked;
