/** The options that say which data a command reads, and how. */
@NullMarked
package org.costate.cli.data;

import org.jspecify.annotations.NullMarked;
