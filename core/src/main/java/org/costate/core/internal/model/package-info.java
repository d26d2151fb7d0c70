/** A model as plain data: its names and tapes. No part of the API. */
@NullMarked
package org.costate.core.internal.model;

import org.jspecify.annotations.NullMarked;
