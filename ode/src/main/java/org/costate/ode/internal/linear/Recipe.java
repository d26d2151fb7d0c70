package org.costate.ode.internal.linear;

import java.util.ArrayList;
import java.util.List;

/** How to advance z by some time: a Taylor series over a short part of it, then tables for the rest. */
final class Recipe {
    double remainder;
    int terms;
    final List<Operator> tables = new ArrayList<>();

    void clear() {
        remainder = 0;
        terms = 0;
        tables.clear();
    }

    int operations() {
        return terms + tables.size();
    }
}
