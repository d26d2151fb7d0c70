/** Runs a model through time, and sweeps tangents and adjoints over the steps that it took. No part of the API. */
@NullMarked
package org.costate.ode.internal.integration;

import org.jspecify.annotations.NullMarked;
