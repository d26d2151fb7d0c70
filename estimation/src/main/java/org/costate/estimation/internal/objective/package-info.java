/** Residuals and costs as solvers see them. No part of the API. */
@NullMarked
package org.costate.estimation.internal.objective;

import org.jspecify.annotations.NullMarked;
