/** The backward differentiation formulas, with their dense output, tangents and adjoint. */
@NullMarked
package org.costate.ode.internal.multistep;

import org.jspecify.annotations.NullMarked;
