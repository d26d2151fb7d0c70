/** From the bytes of a file to a table of cells. No part of the API. */
@NullMarked
package org.costate.data.internal;

import org.jspecify.annotations.NullMarked;
