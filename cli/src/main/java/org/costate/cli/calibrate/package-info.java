/** The command {@code calibrate}. */
@NullMarked
package org.costate.cli.calibrate;

import org.jspecify.annotations.NullMarked;
