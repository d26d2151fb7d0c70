/** {@code costate thermal}: buildings as networks of resistances and capacities. */
@NullMarked
package org.costate.cli.thermal;

import org.jspecify.annotations.NullMarked;
