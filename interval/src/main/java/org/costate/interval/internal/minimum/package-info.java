/** The global minimum of a fit's cost, by branch and bound. */
@NullMarked
package org.costate.interval.internal.minimum;

import org.jspecify.annotations.NullMarked;
