/** {@code costate bench}. No other package mentions JMH, so no other command loads it. */
@NullMarked
package org.costate.cli.bench;

import org.jspecify.annotations.NullMarked;
