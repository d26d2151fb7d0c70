/** The {@code batch} command: many independent fits, saved as they end. */
@NullMarked
package org.costate.cli.batch;

import org.jspecify.annotations.NullMarked;
