package org.costate.solvers.internal.program;

import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A running program and all that it starts. Closing it ends them all.
 *
 * <p>Where the system has {@code setsid}, as Linux does, they are a process group of their own. A guard kills that group
 * when a pipe from this process closes, and so also if this process is killed. That finds children whose parent has
 * gone, and keeps the terminal's Ctrl-C from passing for a failure of the program. Elsewhere only descendants are ended.
 */
final class ProcessGroup implements AutoCloseable {
    private static final Optional<String> SETSID = Stream.of("/usr/bin/setsid", "/bin/setsid")
            .filter(path -> Files.isExecutable(Path.of(path)))
            .findFirst();

    /** The shell is given the number of the group, and no word of the user's. */
    private static final String GUARD = "read -r line; kill -s KILL -- \"-$0\"";

    private static final long PATIENCE_SECONDS = 5;

    private final Process program;
    private @Nullable Process guard;

    private ProcessGroup(Process program) {
        this.program = program;
    }

    /** Starts a command with nothing to read. */
    static ProcessGroup start(List<String> command, Path folder, File out, File err) throws IOException {
        ProcessGroup group = new ProcessGroup(new ProcessBuilder(inOwnGroup(command))
                .directory(folder.toFile())
                .redirectOutput(out)
                .redirectError(err)
                .start());
        try {
            group.program.getOutputStream().close();
            if (SETSID.isPresent()) {
                group.guard = new ProcessBuilder(
                                inOwnGroup(List.of("/bin/sh", "-c", GUARD, String.valueOf(group.program.pid()))))
                        .redirectOutput(Redirect.DISCARD)
                        .redirectError(Redirect.DISCARD)
                        .start();
            }
            return group;
        } catch (IOException failure) {
            group.close();
            throw failure;
        }
    }

    private static List<String> inOwnGroup(List<String> command) {
        return Stream.concat(SETSID.stream().flatMap(setsid -> Stream.of(setsid, "--")), command.stream())
                .toList();
    }

    /** Waits a moment, and tells whether the program has ended. */
    boolean endsWithin(long milliseconds) throws InterruptedException {
        return program.waitFor(milliseconds, TimeUnit.MILLISECONDS);
    }

    int status() {
        return program.exitValue();
    }

    @Override
    public void close() throws IOException {
        // Some launchers, such as MPI's, give their children groups of their own.
        List<ProcessHandle> descendants =
                program.isAlive() ? program.descendants().toList() : List.of();
        program.destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
        if (guard != null) {
            guard.getOutputStream().close();
            awaitEnd(guard);
        }
        awaitEnd(program);
    }

    /** Waits even on a thread that was interrupted, since the run's folder is removed next. */
    private static void awaitEnd(Process process) {
        process.onExit()
                .completeOnTimeout(process, PATIENCE_SECONDS, TimeUnit.SECONDS)
                .join();
    }
}
