/**
 * Solvers, which turn a problem into a {@link org.costate.solvers.Fit}, and what a fit says of how far to trust it. All
 * types are immutable and safe to share between threads. What you pass in, such as a listener or the function of a
 * {@link org.costate.solvers.BlackBox}, may be called from other threads than yours; its method says how.
 */
@NullMarked
package org.costate.solvers;

import org.jspecify.annotations.NullMarked;
