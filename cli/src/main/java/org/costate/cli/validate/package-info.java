/** {@code costate validate}. */
@NullMarked
package org.costate.cli.validate;

import org.jspecify.annotations.NullMarked;
