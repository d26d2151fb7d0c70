/**
 * Runge-Kutta steps of small models, each written out as one tape, so that its stages stay in registers.
 *
 * <p>The kernels are scalar. With the Vector API one of this size runs about 1.5 times faster once HotSpot has optimized it,
 * but hundreds of times slower until then, which would slow every short command; and Java 17 prints a warning for it.
 */
@NullMarked
package org.costate.ode.internal.unrolled;

import org.jspecify.annotations.NullMarked;
