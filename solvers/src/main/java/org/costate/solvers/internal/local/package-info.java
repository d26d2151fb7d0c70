/** Methods that descend from one start with derivatives. No part of the API. */
@NullMarked
package org.costate.solvers.internal.local;

import org.jspecify.annotations.NullMarked;
