/** What the commands with guaranteed results share. */
@NullMarked
package org.costate.cli.guaranteed;

import org.jspecify.annotations.NullMarked;
