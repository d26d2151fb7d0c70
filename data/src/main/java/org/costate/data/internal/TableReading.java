package org.costate.data.internal;

import java.util.Map;
import org.costate.core.internal.table.Table;

/**
 * A table, and how it was read.
 *
 * @param facts what was found about the file, such as its {@code encoding}, in the order in which to show it
 */
public record TableReading(Table table, Map<String, String> facts) {}
