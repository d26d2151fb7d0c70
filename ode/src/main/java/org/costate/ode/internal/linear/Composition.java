package org.costate.ode.internal.linear;

import java.util.ArrayList;
import java.util.List;

/** exp(hM) as a product: a Taylor series over a short part of h, then tabulated exponentials for the rest of it. */
final class Composition {
    ScalingAndSquaring series = ScalingAndSquaring.NOTHING;
    final List<DifferentiableMatrix> tables = new ArrayList<>();

    /** Starts afresh from a series, with no tables. */
    void begin(ScalingAndSquaring newSeries) {
        series = newSeries;
        tables.clear();
    }

    /** Returns how many operations there are: first the terms of the series, then the tables. */
    int operations() {
        return series.terms() + tables.size();
    }
}
