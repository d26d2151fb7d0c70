/**
 * Spreads independent work over an Apache Spark cluster: {@link org.costate.spark.SparkFitter} fits, and
 * {@link org.costate.spark.SparkSivia} inverts. Results equal those of one machine. Both are immutable and safe to
 * share between threads.
 */
@NullMarked
package org.costate.spark;

import org.jspecify.annotations.NullMarked;
