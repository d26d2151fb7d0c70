/** Bounds on the results of a tape over a box, and on the box given the results. No part of the API. */
@NullMarked
package org.costate.interval.internal.inclusion;

import org.jspecify.annotations.NullMarked;
