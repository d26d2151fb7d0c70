/** How the public types reach the modules that stand on this one. */
@NullMarked
package org.costate.core.internal.service;

import org.jspecify.annotations.NullMarked;
