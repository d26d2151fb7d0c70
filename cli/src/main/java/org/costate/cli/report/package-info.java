/** The option {@code --report}. */
@NullMarked
package org.costate.cli.report;

import org.jspecify.annotations.NullMarked;
