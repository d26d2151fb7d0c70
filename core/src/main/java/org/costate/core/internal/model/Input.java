package org.costate.core.internal.model;

/** A measured series that drives the model. */
public record Input(String name, Interpolation interpolation, int line) {}
