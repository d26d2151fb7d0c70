/** From a best point to uncertainties, checks and warnings. No part of the API. */
@NullMarked
package org.costate.solvers.internal.trust;

import org.jspecify.annotations.NullMarked;
