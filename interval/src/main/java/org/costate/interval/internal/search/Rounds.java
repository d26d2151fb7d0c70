package org.costate.interval.internal.search;

import java.util.List;
import java.util.Optional;

/** Runs the tasks of one round of a search, anywhere and in any order. Tasks and findings are plain data. */
@FunctionalInterface
public interface Rounds<T, F> {
    /** Returns the findings in the order of the tasks, with none for a task that a limit kept from running. */
    List<Optional<F>> apply(List<T> tasks);
}
