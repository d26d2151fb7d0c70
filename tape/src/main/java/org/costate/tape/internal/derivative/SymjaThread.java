package org.costate.tape.internal.derivative;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Runs Symja so that the calling program notices nothing but the wait. */
final class SymjaThread {
    private SymjaThread() {}

    /**
     * Returns {@link SymjaDerivatives#rules}. Symja fails on a thread that is interrupted, and if that happens while its
     * classes load, it fails for good. So it gets a thread of its own, and the caller's interrupt stays set for the
     * solver to find.
     */
    static Map<String, List<String>> rules() {
        return CompletableFuture.supplyAsync(SymjaThread::quietly, task -> {
                    Thread thread = new Thread(task, "costate-symja");
                    thread.setDaemon(true);
                    thread.start();
                })
                .join();
    }

    /**
     * In a program that has no back end for them, Symja's logging libraries complain on standard error as they load.
     * Only system properties can silence them, so those are set for that moment and taken back.
     */
    private static Map<String, List<String>> quietly() {
        List<String> borrowed = new ArrayList<>();
        borrow(
                "org.apache.logging.log4j.spi.Provider",
                "log4j2.loggerContextFactory",
                "org.apache.logging.log4j.simple.SimpleLoggerContextFactory",
                borrowed);
        borrow("org.slf4j.spi.SLF4JServiceProvider", "slf4j.internal.verbosity", "ERROR", borrowed);
        try {
            return SymjaDerivatives.rules();
        } finally {
            borrowed.forEach(System::clearProperty);
        }
    }

    private static void borrow(String service, String property, String value, List<String> borrowed) {
        if (System.getProperty(property) == null
                && SymjaThread.class.getResource("/META-INF/services/" + service) == null) {
            System.setProperty(property, value);
            borrowed.add(property);
        }
    }
}
