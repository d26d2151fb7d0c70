/** Steady states: when a run has come to rest, and the state that repeats from one dose to the next. */
@NullMarked
package org.costate.ode.internal.rest;

import org.jspecify.annotations.NullMarked;
