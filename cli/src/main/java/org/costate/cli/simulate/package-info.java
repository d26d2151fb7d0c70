/** {@code costate simulate}. No part of the API. */
@NullMarked
package org.costate.cli.simulate;

import org.jspecify.annotations.NullMarked;
