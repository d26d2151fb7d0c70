/** Benchmarks of the guaranteed methods. */
@NullMarked
package org.costate.bench.interval;

import org.jspecify.annotations.NullMarked;
