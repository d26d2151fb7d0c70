/** Writes models for other tools. No part of the API. */
@NullMarked
package org.costate.exchange.internal.export;

import org.jspecify.annotations.NullMarked;
