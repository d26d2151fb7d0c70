/** Exact runs of small linear models, each a generated loop over all instants with the state in registers. */
@NullMarked
package org.costate.ode.internal.scan;

import org.jspecify.annotations.NullMarked;
