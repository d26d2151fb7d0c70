package org.costate.solvers.internal.global;

import java.util.List;

/** The state of an evolutionary search. All its random numbers are drawn on the calling thread. */
public interface Population {
    /** Returns the members, the best first. */
    List<Member> members();

    /** Runs one generation. */
    void breed();
}
