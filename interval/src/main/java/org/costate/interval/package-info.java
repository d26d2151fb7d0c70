/**
 * Guaranteed estimation where errors are known only to be bounded. {@link org.costate.interval.Sivia} finds all
 * parameters that agree with the data, {@link org.costate.interval.StateEstimator} encloses the states, and {@link
 * org.costate.interval.ImageSp} the reports. All types here are immutable and safe to share between threads.
 */
@NullMarked
package org.costate.interval;

import org.jspecify.annotations.NullMarked;
