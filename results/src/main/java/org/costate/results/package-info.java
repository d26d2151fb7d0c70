/** What follows a fit: saving it, forecasts with bands, validation on other data, and HTML reports. Begin with {@link
 * org.costate.results.SavedFit}. */
@NullMarked
package org.costate.results;

import org.jspecify.annotations.NullMarked;
