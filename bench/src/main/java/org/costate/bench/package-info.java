/** JMH benchmarks of compiling, stepping, differentiating and fitting. All their data is simulated. */
@NullMarked
package org.costate.bench;

import org.jspecify.annotations.NullMarked;
