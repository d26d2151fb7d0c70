package org.costate.core;

import java.util.OptionalDouble;
import org.costate.core.internal.text.Setting;

/** The options of time stepping. */
public final class Stepping {
    private static final double DEFAULT_TOLERANCE = 1e-8;
    private static final double TIGHTEST_TOLERANCE = 1e-14;
    private static final double LOOSEST_TOLERANCE = 0.1;
    private static final long DEFAULT_MEMORY_BUDGET = 32L << 20;

    private final Scheme scheme;
    private final double step;
    private final double tolerance;
    private final double absoluteTolerance;
    private final long memoryBudget;

    private Stepping(Scheme scheme, double step, double tolerance, double absoluteTolerance, long memoryBudget) {
        this.scheme = scheme;
        this.step = step;
        this.tolerance = tolerance;
        this.absoluteTolerance = absoluteTolerance;
        this.memoryBudget = memoryBudget;
    }

    /** Returns the defaults: {@link Scheme#AUTO}, a tolerance of 1e-8, and a memory budget of 32 MiB. */
    public static Stepping defaults() {
        return of(Scheme.AUTO);
    }

    /** Returns the defaults with this scheme. */
    public static Stepping of(Scheme scheme) {
        return new Stepping(scheme, Double.POSITIVE_INFINITY, DEFAULT_TOLERANCE, Double.NaN, DEFAULT_MEMORY_BUDGET);
    }

    /** Sets the longest step. Fixed schemes cut each gap between data instants into equal steps no longer than it. */
    public Stepping withStep(double longest) {
        if (!(longest > 0)) {
            throw new InputException("the step is " + longest + "; give " + Setting.STEP + " a positive length");
        }
        return new Stepping(scheme, longest, tolerance, absoluteTolerance, memoryBudget);
    }

    /** Sets the relative error that the adaptive schemes allow in one step. */
    public Stepping withTolerance(double relative) {
        if (!(relative >= TIGHTEST_TOLERANCE && relative <= LOOSEST_TOLERANCE)) {
            throw new InputException(
                    "the tolerance is " + relative + "; give " + Setting.TOLERANCE + " a value from 1e-14 to 0.1");
        }
        return new Stepping(scheme, step, relative, absoluteTolerance, memoryBudget);
    }

    /**
     * Sets the error that the adaptive schemes allow each state in one step besides the relative one, in the state's own unit.
     * Without it, each state gets one from its own course.
     */
    public Stepping withAbsoluteTolerance(double absolute) {
        if (!(absolute > 0 && Double.isFinite(absolute))) {
            throw new InputException("the absolute tolerance is " + absolute + "; give " + Setting.ABSOLUTE_TOLERANCE
                    + " a positive value, or leave it out");
        }
        return new Stepping(scheme, step, tolerance, absolute, memoryBudget);
    }

    /** Sets the bytes that one evaluation may keep of its steps. Longer runs recompute them from checkpoints. */
    public Stepping withMemoryBudget(long bytes) {
        if (bytes <= 0) {
            throw new InputException("the memory budget is " + bytes + "; give a positive size");
        }
        return new Stepping(scheme, step, tolerance, absoluteTolerance, bytes);
    }

    /** Returns the scheme. */
    public Scheme scheme() {
        return scheme;
    }

    /** Returns the longest step, which is infinite unless it was set. */
    public double step() {
        return step;
    }

    /** Returns the relative tolerance. */
    public double tolerance() {
        return tolerance;
    }

    /** Returns the absolute tolerance; empty if it is automatic. */
    public OptionalDouble absoluteTolerance() {
        return Double.isNaN(absoluteTolerance) ? OptionalDouble.empty() : OptionalDouble.of(absoluteTolerance);
    }

    /** Returns the memory budget in bytes. */
    public long memoryBudget() {
        return memoryBudget;
    }
}
