/** Residuals and costs as solvers see them. No part of the API. */
@NullMarked
package org.costate.core.internal.objective;

import org.jspecify.annotations.NullMarked;
