/** Writes derived tapes as formulas for people. No part of the API. */
@NullMarked
package org.costate.symbolic.internal.print;

import org.jspecify.annotations.NullMarked;
