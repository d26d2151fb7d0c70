/** Linear models with constant coefficients, stepped by the matrix exponential. No part of the API. */
@NullMarked
package org.costate.ode.internal.linear;

import org.jspecify.annotations.NullMarked;
