/** A problem's posterior as a density over unbounded coordinates, with its peaks and its tails. No part of the API. */
@NullMarked
package org.costate.solvers.internal.density;

import org.jspecify.annotations.NullMarked;
