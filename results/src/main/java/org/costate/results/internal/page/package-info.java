/** HTML reports. Text and tables are written here; charts are written as data, which the page's script draws. */
@NullMarked
package org.costate.results.internal.page;

import org.jspecify.annotations.NullMarked;
