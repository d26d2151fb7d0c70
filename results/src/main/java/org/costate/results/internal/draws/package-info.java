/** A posterior's draws as files, laid out as CmdStan's. No part of the API. */
@NullMarked
package org.costate.results.internal.draws;

import org.jspecify.annotations.NullMarked;
