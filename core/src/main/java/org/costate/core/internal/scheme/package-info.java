/** One step of each scheme, with its tangent and its exact discrete adjoint. No part of the API. */
@NullMarked
package org.costate.core.internal.scheme;

import org.jspecify.annotations.NullMarked;
