/** Set inversion and images by bisection, on several threads. No part of the API. */
@NullMarked
package org.costate.interval.internal.search;

import org.jspecify.annotations.NullMarked;
