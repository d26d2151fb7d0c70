/** {@code costate gradient}. No part of the API. */
@NullMarked
package org.costate.cli.gradient;

import org.jspecify.annotations.NullMarked;
