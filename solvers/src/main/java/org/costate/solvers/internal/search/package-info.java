/** What all methods share: coordinates, the test of optimality, and the record of a run. No part of the API. */
@NullMarked
package org.costate.solvers.internal.search;

import org.jspecify.annotations.NullMarked;
