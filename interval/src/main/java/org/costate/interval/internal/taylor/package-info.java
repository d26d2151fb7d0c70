/** Taylor series in time, whose coefficients are intervals or polynomials in the uncertain quantities. No part of the API. */
@NullMarked
package org.costate.interval.internal.taylor;

import org.jspecify.annotations.NullMarked;
