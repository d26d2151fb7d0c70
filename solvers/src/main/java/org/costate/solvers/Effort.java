package org.costate.solvers;

/**
 * The work that a search took, in figures that do not depend on the machine.
 *
 * @param evaluations runs of the model; those inside a black box's finite differences count as its Jacobians.
 *     For an outside program, all its runs for the problem so far, those from a journal included
 * @param jacobians whole Jacobians
 * @param sweeps single tangent or adjoint sweeps
 */
public record Effort(long evaluations, long jacobians, long sweeps) {}
