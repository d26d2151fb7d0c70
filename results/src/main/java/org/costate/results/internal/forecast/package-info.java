/** Runs a fitted model on other data. A {@code Calibration} gives each experiment its {@code FittedModel}, which decides on a
 * {@code Departure}: the state to start from, and its errors. Forecasts, bands, updates and validations all go from there. */
@NullMarked
package org.costate.results.internal.forecast;

import org.jspecify.annotations.NullMarked;
