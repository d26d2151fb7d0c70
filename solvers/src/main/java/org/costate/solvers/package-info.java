/**
 * Solvers, which turn a problem into a {@link org.costate.solvers.Fit}, and what a fit says of how far to trust it. All
 * types are immutable and thread-safe.
 */
@NullMarked
package org.costate.solvers;

import org.jspecify.annotations.NullMarked;
