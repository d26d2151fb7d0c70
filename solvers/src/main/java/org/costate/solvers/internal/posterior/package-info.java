/** Runs chains on a posterior, and says how far to trust their draws. No part of the API. */
@NullMarked
package org.costate.solvers.internal.posterior;

import org.jspecify.annotations.NullMarked;
