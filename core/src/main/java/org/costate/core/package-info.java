/** What everything shares: models, datasets, problems and simulations. All types are immutable and thread-safe. */
@NullMarked
package org.costate.core;

import org.jspecify.annotations.NullMarked;
