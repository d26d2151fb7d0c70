/** The linearized problem, solved by QR or by conjugate gradients. No part of the API. */
@NullMarked
package org.costate.solvers.internal.linear;

import org.jspecify.annotations.NullMarked;
