/** The models that are timed, and seeded simulated data for them. */
@NullMarked
package org.costate.bench.workload;

import org.jspecify.annotations.NullMarked;
