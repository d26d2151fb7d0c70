/** The {@code enclose} command. */
@NullMarked
package org.costate.cli.enclose;

import org.jspecify.annotations.NullMarked;
