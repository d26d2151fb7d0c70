/** From the text of cells to numbers and instants. No part of the API. */
@NullMarked
package org.costate.data.internal.cells;

import org.jspecify.annotations.NullMarked;
