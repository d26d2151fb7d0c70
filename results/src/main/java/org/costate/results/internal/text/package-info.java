/** Numbers and words as people read them, and the files that they go to. */
@NullMarked
package org.costate.results.internal.text;

import org.jspecify.annotations.NullMarked;
