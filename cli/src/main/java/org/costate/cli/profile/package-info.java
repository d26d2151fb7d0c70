/** The {@code profile} command. */
@NullMarked
package org.costate.cli.profile;

import org.jspecify.annotations.NullMarked;
