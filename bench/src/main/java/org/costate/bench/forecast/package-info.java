/** What the band of a forecast costs, and how often it holds what then happens. */
@NullMarked
package org.costate.bench.forecast;

import org.jspecify.annotations.NullMarked;
