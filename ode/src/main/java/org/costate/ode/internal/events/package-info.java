/** Events and doses: what changes the state at once, and when. */
@NullMarked
package org.costate.ode.internal.events;

import org.jspecify.annotations.NullMarked;
