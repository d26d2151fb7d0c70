/** Turns tapes into hidden classes. No part of the API. */
@NullMarked
package org.costate.tape.internal.bytecode;

import org.jspecify.annotations.NullMarked;
