/** Operations on real numbers, rounded outward. No part of the API. */
@NullMarked
package org.costate.interval.internal.arithmetic;

import org.jspecify.annotations.NullMarked;
