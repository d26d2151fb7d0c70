/**
 * Differentiates tapes. Symja differentiates each statement, cut into small pieces over placeholders; the chain rule
 * joins the pieces on a shared graph. No part of the API.
 */
@NullMarked
package org.costate.tape.internal.derivative;

import org.jspecify.annotations.NullMarked;
