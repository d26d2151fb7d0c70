/** Whole fits of thermal networks to simulated buildings. */
@NullMarked
package org.costate.bench.thermal;

import org.jspecify.annotations.NullMarked;
