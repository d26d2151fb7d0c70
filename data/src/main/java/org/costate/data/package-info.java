/**
 * Reads data files as people save them. Start at {@link org.costate.data.DataFiles}. Any number of threads may read at
 * once; options and datasets are immutable and safe to share between them.
 */
@NullMarked
package org.costate.data;

import org.jspecify.annotations.NullMarked;
