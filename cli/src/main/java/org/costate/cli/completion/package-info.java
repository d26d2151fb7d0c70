/** The {@code completion} command. */
@NullMarked
package org.costate.cli.completion;

import org.jspecify.annotations.NullMarked;
