/** Prints tapes as source code, for programs that run without Costate. */
@NullMarked
package org.costate.tape.internal.source;

import org.jspecify.annotations.NullMarked;
