package org.costate.core;

/**
 * Something that the user should know about a result.
 *
 * @param code a stable name for programs, such as {@code at-bound}
 * @param message the same for people, with what to do about it
 */
public record Warning(String code, String message) {}
