/** Serves the core module's public factories. */
@NullMarked
package org.costate.estimation.internal.service;

import org.jspecify.annotations.NullMarked;
