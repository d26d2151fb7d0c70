/** Bytecode for interval programs. No part of the API. */
@NullMarked
package org.costate.symbolic.internal.intervalcode;

import org.jspecify.annotations.NullMarked;
