/** One step of each scheme, with its tangent and its exact discrete adjoint. No part of the API. */
@NullMarked
package org.costate.ode.internal.scheme;

import org.jspecify.annotations.NullMarked;
