package org.costate.cli.common;

/** What the command tells the shell. */
public final class ExitStatus {
    public static final int DONE = 0;
    /** It ran, but did not converge or finish. The best result so far is printed. */
    public static final int UNFINISHED = 1;

    public static final int BAD_INPUT = 2;

    private ExitStatus() {}
}
