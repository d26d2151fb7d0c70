/** Tables as they were read, and the experiments that they form. */
@NullMarked
package org.costate.core.internal.table;

import org.jspecify.annotations.NullMarked;
