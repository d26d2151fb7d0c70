/** The {@code image} command. */
@NullMarked
package org.costate.cli.image;

import org.jspecify.annotations.NullMarked;
