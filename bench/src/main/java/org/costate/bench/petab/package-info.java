/** The Java side of {@code bench/petab/run}: a problem as C and data for the peer, Costate's times, and generated networks. */
@NullMarked
package org.costate.bench.petab;

import org.jspecify.annotations.NullMarked;
