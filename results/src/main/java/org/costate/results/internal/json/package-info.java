/** JSON, and the document of a saved fit. */
@NullMarked
package org.costate.results.internal.json;

import org.jspecify.annotations.NullMarked;
