/**
 * Buildings as networks of resistances and capacities. A {@link org.costate.thermal.NetworkBuilder} is for one thread;
 * all other types are immutable and safe to share between threads.
 *
 * <pre>{@code
 * ThermalProblem house = ThermalProblem.of(Network.catalogue("r3c2"), DataFiles.read(Path.of("house.csv")));
 * Estimate heatLoss = house.fit().estimate("heat_loss");
 * }</pre>
 */
@NullMarked
package org.costate.thermal;

import org.jspecify.annotations.NullMarked;
