package org.costate.cli.bench;

/**
 * The time of one operation, in microseconds: the median, the least and the most of JMH's iterations.
 *
 * @param warm whether Java's compiler had settled
 */
record Timing(double median, double least, double most, boolean warm) {}
