/** The {@code costate} command. Each subcommand has a package; none holds any mathematics. */
@NullMarked
package org.costate.cli;

import org.jspecify.annotations.NullMarked;
