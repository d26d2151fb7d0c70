/** Options and output that the commands share. No part of the API. */
@NullMarked
package org.costate.cli.common;

import org.jspecify.annotations.NullMarked;
