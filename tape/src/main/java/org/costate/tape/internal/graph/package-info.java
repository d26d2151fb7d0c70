/** Straight-line programs and the interfaces of their compiled form. No part of the API. */
@NullMarked
package org.costate.tape.internal.graph;

import org.jspecify.annotations.NullMarked;
