package org.costate.symbolic.internal.print;

import java.util.List;

/** A sentence, and the equations that it introduces. */
public record Passage(String sentence, List<Line> lines) {}
