/** How a measurement scatters around the model's value: one file for each distribution. No part of the API. */
@NullMarked
package org.costate.estimation.internal.noise;

import org.jspecify.annotations.NullMarked;
