/** {@code costate certify}. */
@NullMarked
package org.costate.cli.certify;

import org.jspecify.annotations.NullMarked;
