/** The {@code sample} command. */
@NullMarked
package org.costate.cli.sample;

import org.jspecify.annotations.NullMarked;
