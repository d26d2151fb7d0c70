package org.costate.cli.batch;

import java.util.function.Supplier;
import org.costate.core.Dataset;

/**
 * One of the independent fits. Nothing is read until it is asked for, and nothing is kept.
 *
 * @param digest changes when the data does
 */
record Case(String name, Supplier<Dataset> data, Supplier<String> digest) {}
