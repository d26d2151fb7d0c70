package org.costate.ode.internal.delay;

import org.costate.ode.internal.dynamics.Context;

/** The past of an unknown function: linear between its knots, and level beyond them. */
final class FunctionPast implements Past {
    private final Context context;
    private final double[] knots;
    private final int firstCoordinate;
    private final Breakpoints breakpoints;

    FunctionPast(Context context, int function) {
        this.context = context;
        knots = context.grid().knots(function);
        firstCoordinate = context.firstKnot(function);
        breakpoints = Breakpoints.fixed(knots, 1);
    }

    @Override
    public Breakpoints breakpoints() {
        return breakpoints;
    }

    private int left(int stretch) {
        return firstCoordinate + Math.max(0, stretch - 1);
    }

    private int right(int stretch) {
        return firstCoordinate + Math.min(stretch, knots.length - 1);
    }

    /** Returns the weight of the right knot. */
    private double share(int stretch, double instant) {
        return left(stretch) == right(stretch)
                ? 0
                : (instant - knots[stretch - 1]) / (knots[stretch] - knots[stretch - 1]);
    }

    private double rise(int stretch) {
        return context.coordinate(right(stretch)) - context.coordinate(left(stretch));
    }

    @Override
    public double value(int stretch, double instant) {
        return context.coordinate(left(stretch)) + share(stretch, instant) * rise(stretch);
    }

    @Override
    public double slope(int stretch, double instant) {
        return left(stretch) == right(stretch) ? 0 : rise(stretch) / (knots[stretch] - knots[stretch - 1]);
    }

    @Override
    public void differentiate(int stretch, double instant, Dependence dependence) {
        dependence.onCoordinate(left(stretch), 1 - share(stretch, instant));
        dependence.onCoordinate(right(stretch), share(stretch, instant));
    }
}
