/** Joins a model and its measurements into residuals or a simulation. No part of the API. */
@NullMarked
package org.costate.estimation.internal.experiment;

import org.jspecify.annotations.NullMarked;
