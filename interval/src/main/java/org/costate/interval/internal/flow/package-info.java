/** Validated integration of state equations. No part of the API. */
@NullMarked
package org.costate.interval.internal.flow;

import org.jspecify.annotations.NullMarked;
