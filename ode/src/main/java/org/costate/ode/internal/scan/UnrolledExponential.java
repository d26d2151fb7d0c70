package org.costate.ode.internal.scan;

import java.util.Arrays;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.PreparedKernel;
import org.costate.ode.internal.linear.LinearSystem;
import org.costate.ode.internal.linear.ScalingAndSquaring;

/** Computes D = exp(hM) - I, called a table, and its derivatives for one thread: {@link ScalingAndSquaring} by kernels. */
final class UnrolledExponential {
    private static final double[] NO_STATE = {};

    private final LinearSystem system;
    private final Formula coefficients;
    private final Kernels horner;
    private final Kernels squaring;
    private final int entries;
    private final double[] generator;
    private final double[] generatorAdjoints;
    private final double[] scale = new double[1];

    /** The table before each operation, and after the last. */
    private double[][] trail;

    /** A table's derivative, followed by the tangent of M; each operation reads one and writes the other. */
    private final double[][] seeds;

    private double[] generatorTangents = {};
    private double norm;
    private double length = Double.NaN;
    private ScalingAndSquaring plan = ScalingAndSquaring.series(0, 0, 0);
    private int operations;

    UnrolledExponential(ScanKernels kernels, Context context) {
        system = kernels.system();
        coefficients = new Formula(system.coefficients(), context);
        entries = system.transitionPattern().columns().length;
        generator = new double[system.pattern().columns().length];
        generatorAdjoints = new double[generator.length];
        horner = new Kernels(kernels.horner(), context, generator);
        squaring = new Kernels(kernels.squaring(), context, generator);
        trail = new double[1][entries];
        seeds = new double[2][entries + generator.length];
    }

    private record Kernels(PreparedKernel value, PreparedKernel tangent, PreparedKernel adjoint) {
        Kernels(ExponentialKernels kernels, Context context, double[] generator) {
            this(
                    new PreparedKernel(kernels.value(), context, generator),
                    new PreparedKernel(kernels.tangent(), context, generator),
                    new PreparedKernel(kernels.adjoint(), context, generator));
        }
    }

    /** Starts afresh at the context's parameters, and tells whether M is finite there. */
    boolean prepare() {
        coefficients.evaluate(NO_STATE, generator);
        norm = system.norm(generator);
        length = Double.NaN;
        return Blocks.isFinite(generator) && Double.isFinite(norm);
    }

    /** Returns the table for a length of step. The array changes with the next call. */
    double[] table(double newLength) {
        if (newLength != length) {
            length = newLength;
            plan = ScalingAndSquaring.of(norm, length, system.lateTerms());
            operations = plan.operations();
            compute();
        }
        return trail[operations];
    }

    private void compute() {
        if (trail.length <= operations) {
            trail = new double[operations + 4][entries];
        }
        for (int operation = 0; operation < operations; operation++) {
            kernelsOf(operation).value().get().run(scale, trail[operation], trail[operation + 1]);
        }
    }

    private Kernels kernelsOf(int operation) {
        if (operation >= plan.terms()) {
            return squaring;
        }
        scale[0] = plan.factor(operation);
        return horner;
    }

    /** Finds the tangents of M. */
    void beginTangents(Directions directions) {
        generatorTangents = Blocks.atLeast(generatorTangents, generator.length * directions.count());
        coefficients.tangent(NO_STATE, NO_STATE, directions, generatorTangents);
    }

    /** Returns the tangent of a table in one of so many directions. The array changes with the next call. */
    double[] tangent(double ofLength, int direction, int count) {
        table(ofLength);
        Arrays.fill(seeds[0], 0, entries, 0);
        for (int entry = 0; entry < generator.length; entry++) {
            seeds[0][entries + entry] = generatorTangents[entry * count + direction];
            seeds[1][entries + entry] = seeds[0][entries + entry];
        }
        for (int operation = 0; operation < operations; operation++) {
            double[] next = seeds[~operation & 1];
            kernelsOf(operation).tangent().get().run(scale, trail[operation], seeds[operation & 1], next, next);
        }
        return seeds[operations & 1];
    }

    /** Passes the adjoints of a table's leading entries back to M. */
    void adjoint(double ofLength, double[] adjoints) {
        table(ofLength);
        Arrays.fill(seeds[operations & 1], 0);
        System.arraycopy(adjoints, 0, seeds[operations & 1], 0, adjoints.length);
        for (int operation = operations - 1; operation >= 0; operation--) {
            kernelsOf(operation)
                    .adjoint()
                    .get()
                    .run(scale, trail[operation], seeds[~operation & 1], seeds[operation & 1], generatorAdjoints);
        }
    }

    /** Passes what M has gathered on to the parameters. */
    void finishAdjoint(double[] gradient) {
        coefficients.adjoint(NO_STATE, generatorAdjoints, NO_STATE, gradient);
        Arrays.fill(generatorAdjoints, 0);
    }
}
