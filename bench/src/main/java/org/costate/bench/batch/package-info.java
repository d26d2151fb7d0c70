/** Times the whole {@code batch} command on simulated buildings. */
@NullMarked
package org.costate.bench.batch;

import org.jspecify.annotations.NullMarked;
