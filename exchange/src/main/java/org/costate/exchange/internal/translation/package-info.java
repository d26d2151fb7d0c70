/** Writes an SBML model in the model language. No part of the API. */
@NullMarked
package org.costate.exchange.internal.translation;

import org.jspecify.annotations.NullMarked;
