/** Finds the instants at which a discontinuous formula changes its branch. */
@NullMarked
package org.costate.ode.internal.switches;

import org.jspecify.annotations.NullMarked;
