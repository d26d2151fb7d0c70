/** Reads a PEtab problem, and translates it to a model text and a dataset. */
@NullMarked
package org.costate.exchange.internal.petab;

import org.jspecify.annotations.NullMarked;
