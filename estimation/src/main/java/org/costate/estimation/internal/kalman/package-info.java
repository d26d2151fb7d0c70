/**
 * The likelihood of a linear model with process noise. No part of the API.
 *
 * <p>The state of such a model is its simulation without noise plus a disturbance δ with dδ = A δ dt + noise, on which
 * no input acts. So the filter follows δ alone, and turns the residuals of the simulation into innovations. Inputs,
 * switches and unknown functions stay the business of the simulation.
 */
@NullMarked
package org.costate.estimation.internal.kalman;

import org.jspecify.annotations.NullMarked;
