/** The {@code fit} command, and the options and output that every command which fits shares. */
@NullMarked
package org.costate.cli.fit;

import org.jspecify.annotations.NullMarked;
