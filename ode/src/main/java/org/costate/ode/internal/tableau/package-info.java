/** The Runge-Kutta methods, and the equations of their steps. It knows no model. No part of the API. */
@NullMarked
package org.costate.ode.internal.tableau;

import org.jspecify.annotations.NullMarked;
