/** The {@code invert} command. */
@NullMarked
package org.costate.cli.invert;

import org.jspecify.annotations.NullMarked;
