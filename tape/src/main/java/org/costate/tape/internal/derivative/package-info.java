/**
 * Differentiates tapes. Symja gives the rule of each smooth operation, and the chain rule joins them on a graph. No part
 * of the API.
 */
@NullMarked
package org.costate.tape.internal.derivative;

import org.jspecify.annotations.NullMarked;
