package org.costate.solvers.internal.program;

import java.io.IOException;
import java.io.OutputStream;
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

    /** It is given the group's number and the run's temporary folder, which it removes if this process sent no line. */
    private static final String GUARD = "read -r line; kill -s KILL -- \"-$0\"; [ -n \"$line\" ] || rm -rf -- \"$1\"";

    private static final long PATIENCE_SECONDS = 5;

    private final Process program;
    private @Nullable Process guard;

    private ProcessGroup(Process program) {
        this.program = program;
    }

    /** Starts a command with nothing to read. */
    static ProcessGroup start(List<String> command, Path place, RunFolder folder) throws IOException {
        ProcessGroup group = new ProcessGroup(new ProcessBuilder(inOwnGroup(command))
                .directory(place.toFile())
                .redirectOutput(folder.out())
                .redirectError(folder.err())
                .start());
        try {
            group.program.getOutputStream().close();
            if (SETSID.isPresent()) {
                group.guard = new ProcessBuilder(inOwnGroup(List.of(
                                "/bin/sh",
                                "-c",
                                GUARD,
                                String.valueOf(group.program.pid()),
                                folder.path().toString())))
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
    public void close() {
        // Some launchers, such as MPI's, give their children groups of their own.
        List<ProcessHandle> descendants =
                program.isAlive() ? program.descendants().toList() : List.of();
        program.destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
        if (guard != null) {
            try (OutputStream pipe = guard.getOutputStream()) {
                pipe.write(new byte[] {'.', '\n'});
            } catch (IOException guardKilled) {
                // The descendants have been ended, which is all that can be done without it.
            }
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
