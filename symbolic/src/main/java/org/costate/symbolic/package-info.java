/** Compiles model text: {@link org.costate.symbolic.Formulas} is the way in. */
@NullMarked
package org.costate.symbolic;

import org.jspecify.annotations.NullMarked;
