/** The No-U-Turn sampler and its adaptation, for any smooth density. No part of the API. */
@NullMarked
package org.costate.solvers.internal.nuts;

import org.jspecify.annotations.NullMarked;
