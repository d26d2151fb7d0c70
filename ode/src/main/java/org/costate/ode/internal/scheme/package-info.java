/** Runge-Kutta steps in arrays, with their tangents and adjoints, and the solving of algebraic equations. No part of the API. */
@NullMarked
package org.costate.ode.internal.scheme;

import org.jspecify.annotations.NullMarked;
