/** Simulations that go on from the state at which a fit's data ended. */
@NullMarked
package org.costate.estimation.internal.forecast;

import org.jspecify.annotations.NullMarked;
