/** Chooses the scheme of a run, and the length of each step. No part of the API. */
@NullMarked
package org.costate.ode.internal.control;

import org.jspecify.annotations.NullMarked;
