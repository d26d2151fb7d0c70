/** Profiles of the cost along one parameter or report. No part of the API. */
@NullMarked
package org.costate.solvers.internal.profile;

import org.jspecify.annotations.NullMarked;
