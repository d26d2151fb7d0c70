/**
 * What everything shares: models, datasets, problems and simulations.
 *
 * <p>All types are immutable and safe to share between threads. Threads that share a {@link org.costate.core.Problem}
 * work at once; those that share a {@link org.costate.core.Linearization} take turns.
 */
@NullMarked
package org.costate.core;

import org.jspecify.annotations.NullMarked;
