/** Residuals from a user's own function, with finite differences. No part of the API. */
@NullMarked
package org.costate.solvers.internal.blackbox;

import org.jspecify.annotations.NullMarked;
