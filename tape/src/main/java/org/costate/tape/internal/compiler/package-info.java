/** Joins differentiation and bytecode into the compiler that the other modules use. */
@NullMarked
package org.costate.tape.internal.compiler;

import org.jspecify.annotations.NullMarked;
