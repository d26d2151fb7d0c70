package org.costate.ode.internal.dynamics;

import java.util.List;
import org.costate.core.internal.table.Series;

/**
 * All that the data says about how one experiment is driven.
 *
 * @param start the initial instant
 * @param inputs the samples of each of the model's inputs
 * @param doses in the order in which they are given, none before the initial instant
 */
public record Protocol(double start, List<Series> inputs, List<DoseRecord> doses) {}
