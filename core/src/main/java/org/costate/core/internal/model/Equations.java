package org.costate.core.internal.model;

import org.costate.tape.internal.graph.Tape;

/**
 * A model's formulas as typed, with definitions and exact constants inlined, and with the state equations solved for
 * their derivatives. {@link ModelDefinition} gives the layout of the ports.
 *
 * @param rates the derivative of each state
 * @param initialValues each state at the initial instant, from parameters alone
 * @param observed the formula of each observation, before any logarithm
 * @param reports each report, from parameters alone
 * @param ranges the lower and then the upper bound of each parameter slot as typed; it reads no port
 * @param processNoise the intensity of the white noise on each state's rate, or exactly zero
 * @param initialSpreads the standard deviation of each initial value, or exactly zero
 */
public record Equations(
        Tape rates,
        Tape initialValues,
        Tape observed,
        Tape reports,
        Tape ranges,
        Tape processNoise,
        Tape initialSpreads) {}
