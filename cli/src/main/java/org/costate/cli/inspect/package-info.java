/** {@code costate inspect}: how data files are read. */
@NullMarked
package org.costate.cli.inspect;

import org.jspecify.annotations.NullMarked;
