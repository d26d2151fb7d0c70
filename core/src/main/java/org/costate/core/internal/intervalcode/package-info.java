/** How the interval module has its programs turned into bytecode. No part of the API. */
@NullMarked
package org.costate.core.internal.intervalcode;

import org.jspecify.annotations.NullMarked;
