/** Methods that search the whole range of the unknowns. No part of the API. */
@NullMarked
package org.costate.solvers.internal.global;

import org.jspecify.annotations.NullMarked;
