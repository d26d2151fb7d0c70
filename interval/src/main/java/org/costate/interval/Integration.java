package org.costate.interval;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.costate.core.InputException;

/** How state equations are integrated with guaranteed bounds. Every choice is sound; they differ in width and time. */
public final class Integration {
    private static final int HIGHEST_ORDER = 40;

    private final Method method;
    private final int order;
    private final double step;

    /** How a set of states is carried from one step to the next. */
    public enum Method {
        /** As a polynomial in the uncertain quantities. Linear models then use an enclosed matrix exponential. */
        TAYLOR_MODEL,
        /** As a box, by the mean value form. A set that turns is wrapped in a larger box at every step. */
        MEAN_VALUE,
        /** By the extended mean value form, in axes that follow the flow. They can become nearly parallel. */
        PARALLELEPIPED,
        /** By the extended mean value form, in orthogonal axes of which the first follows the longest edge. */
        QR
    }

    private Integration(Method method, int order, double step) {
        this.method = method;
        this.order = order;
        this.step = step;
    }

    /** Returns Taylor models, with automatic order and step. */
    public static Integration defaults() {
        return of(Method.TAYLOR_MODEL);
    }

    /** Returns a method, with automatic order and step. */
    public static Integration of(Method method) {
        return new Integration(method, 0, 0);
    }

    /** Returns this with a fixed order of the Taylor series in time: the power of the step in its remainder. */
    public Integration withOrder(int newOrder) {
        if (newOrder < 1 || newOrder > HIGHEST_ORDER) {
            throw new InputException("the order is " + newOrder + "; choose one from 1 to " + HIGHEST_ORDER);
        }
        return new Integration(method, newOrder, step);
    }

    /** Returns this with a fixed step, cut only to meet an instant, or where existence cannot be proved otherwise. */
    public Integration withStep(double newStep) {
        if (!(newStep > 0 && Double.isFinite(newStep))) {
            throw new InputException("the step is " + newStep + "; give a positive one, in the unit of t");
        }
        return new Integration(method, order, newStep);
    }

    /** Returns the method. */
    public Method method() {
        return method;
    }

    /** Returns the order, unless it is automatic. */
    public OptionalInt order() {
        return order == 0 ? OptionalInt.empty() : OptionalInt.of(order);
    }

    /** Returns the step, unless it is automatic. */
    public OptionalDouble step() {
        return step == 0 ? OptionalDouble.empty() : OptionalDouble.of(step);
    }
}
