/** Formulas as trees, whatever format they come from. No part of the API. */
@NullMarked
package org.costate.exchange.internal.math;

import org.jspecify.annotations.NullMarked;
