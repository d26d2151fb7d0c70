/** Enclosures of the states, narrowed by measurements. No part of the API. */
@NullMarked
package org.costate.interval.internal.estimation;

import org.jspecify.annotations.NullMarked;
