/** The Java side of {@code bench/peers/run}: the workloads as files, and the Hipparchus peer. */
@NullMarked
package org.costate.bench.peers;

import org.jspecify.annotations.NullMarked;
