/** The commands {@code import} and {@code export}. */
@NullMarked
package org.costate.cli.exchange;

import org.jspecify.annotations.NullMarked;
