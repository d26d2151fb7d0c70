/** The sparse factorization of implicit steps. No part of the API. */
@NullMarked
package org.costate.ode.internal.algebra;

import org.jspecify.annotations.NullMarked;
