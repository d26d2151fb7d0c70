/** A model and its data, with every number enclosed. No part of the API. */
@NullMarked
package org.costate.interval.internal.problem;

import org.jspecify.annotations.NullMarked;
