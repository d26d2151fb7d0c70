/**
 * Compiles model text: {@link org.costate.symbolic.Formulas} is the way in. Any number of threads may call it at once,
 * and share the models that it returns.
 */
@NullMarked
package org.costate.symbolic;

import org.jspecify.annotations.NullMarked;
