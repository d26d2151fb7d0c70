/** The links of a run, each with its tangent and its adjoint, and the log that holds them. */
@NullMarked
package org.costate.ode.internal.transition;

import org.jspecify.annotations.NullMarked;
