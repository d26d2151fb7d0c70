/** Reads data files as people save them. Start at {@link org.costate.data.DataFiles}. */
@NullMarked
package org.costate.data;

import org.jspecify.annotations.NullMarked;
