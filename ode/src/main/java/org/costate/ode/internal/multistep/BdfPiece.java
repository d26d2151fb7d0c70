package org.costate.ode.internal.multistep;

/** The place and the formula of one piece of a curve. It is reused, since a piece takes less time than collecting one would. */
final class BdfPiece {

    static final int NUMBERS = 5;

    double start;
    double end;
    double length;

    /** The length over that of the piece before. */
    double ratio;

    int order;

    /** Whether the curve begins with it. */
    boolean isFirst;

    void set(double newStart, double newEnd, double newLength, double newRatio, int newOrder, boolean first) {
        start = newStart;
        end = newEnd;
        length = newLength;
        ratio = newRatio;
        order = newOrder;
        isFirst = first;
    }

    double gamma() {
        return BdfWeights.gamma(order, length);
    }

    /** Returns where an instant lies, from -1 at the start to 0 at the end. */
    double stepsTo(double time) {
        return (time - end) / (end - start);
    }

    void save(double[] store, int at) {
        store[at] = start;
        store[at + 1] = end;
        store[at + 2] = length;
        store[at + 3] = ratio;
        store[at + 4] = isFirst ? -order : order;
    }

    void restore(double[] store, int at) {
        set(store[at], store[at + 1], store[at + 2], store[at + 3], (int) Math.abs(store[at + 4]), store[at + 4] < 0);
    }
}
