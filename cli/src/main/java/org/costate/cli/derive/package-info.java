/** {@code costate derive}. No part of the API. */
@NullMarked
package org.costate.cli.derive;

import org.jspecify.annotations.NullMarked;
