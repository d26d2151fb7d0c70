/** Runs an outside program, and compares its tables with data. No part of the API. */
@NullMarked
package org.costate.solvers.internal.program;

import org.jspecify.annotations.NullMarked;
