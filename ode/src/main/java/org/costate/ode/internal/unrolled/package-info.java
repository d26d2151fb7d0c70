/** Runge-Kutta steps of small models, each written out as one tape, so that its stages stay in registers. */
@NullMarked
package org.costate.ode.internal.unrolled;

import org.jspecify.annotations.NullMarked;
