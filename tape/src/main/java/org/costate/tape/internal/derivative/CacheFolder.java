package org.costate.tape.internal.derivative;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32;
import org.costate.tape.internal.graph.Operation;
import org.jspecify.annotations.Nullable;

/** Finds the per-user folder for derivatives. Each build of the code that makes them gets its own. */
final class CacheFolder {
    private static final String SYMJA_VERSION = "3.0.0";

    private CacheFolder() {}

    /** Returns the folder, or null if this machine offers none. */
    static @Nullable Path find() {
        try {
            Path root = root();
            return root == null ? null : root.resolve("derivatives-" + SYMJA_VERSION + "-" + build());
        } catch (IOException | InvalidPathException | SecurityException unusable) {
            return null;
        }
    }

    private static @Nullable Path root() {
        String chosen = System.getenv("COSTATE_CACHE");
        if (chosen != null && !chosen.isEmpty()) {
            return Path.of(chosen);
        }
        for (String variable : List.of("XDG_CACHE_HOME", "LOCALAPPDATA")) {
            String base = System.getenv(variable);
            if (base != null && Path.of(base).isAbsolute()) {
                return Path.of(base, "costate");
            }
        }
        Path home = Path.of(Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home", "")));
        return home.isAbsolute() ? home.resolve(".cache").resolve("costate") : null;
    }

    private static String build() throws IOException {
        CRC32 checksum = new CRC32();
        for (String name : List.of(
                "SymjaDerivatives.class",
                "Term.class",
                "/" + Operation.class.getName().replace('.', '/') + ".class")) {
            try (InputStream code = CacheFolder.class.getResourceAsStream(name)) {
                if (code == null) {
                    throw new NoSuchFileException(name);
                }
                checksum.update(code.readAllBytes());
            }
        }
        return Long.toHexString(checksum.getValue());
    }
}
