/** Earlier values of states, inputs and unknown functions, and the kinks that they spread. */
@NullMarked
package org.costate.ode.internal.delay;

import org.jspecify.annotations.NullMarked;
