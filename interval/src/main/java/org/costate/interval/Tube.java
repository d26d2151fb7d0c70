package org.costate.interval;

import java.util.List;

/**
 * Guaranteed bounds on the states of a model at some instants. It says nothing of the times between them.
 *
 * @param outcome unless complete, the instants from some point on may be missing
 * @param message why it ended, for people
 * @param states the names of the states
 * @param times the instants that were enclosed, ascending
 * @param boxes the states at each of them
 */
public record Tube(Outcome outcome, String message, List<String> states, List<Double> times, List<Box> boxes) {
    /** Creates a tube from one box for each instant. */
    public Tube {
        states = List.copyOf(states);
        times = List.copyOf(times);
        boxes = List.copyOf(boxes);
    }

    /** Returns the bounds on one state at each instant. */
    public List<Interval> series(String state) {
        return boxes.stream().map(box -> box.side(state)).toList();
    }
}
