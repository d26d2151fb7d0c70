package org.costate.thermal.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.costate.core.InputException;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Spelling;

/** The networks that come with Costate. Each is a network file among the resources. */
public final class Catalogue {
    public static final List<String> NAMES = List.of(
            "r1c1",
            "TiTs",
            "r2c2",
            "TiTm",
            "TiTh",
            "r3c2",
            "TiTeTs",
            "TiTmTe",
            "TiTeTh",
            "TiTeThRia",
            "TiTeThTs",
            "TiTmTeThTs");

    /** What the literature calls the two simplest. */
    private static final Map<String, String> ALIASES = Map.of("ti", "r1c1", "tite", "r2c2");

    private Catalogue() {}

    public static Optional<String> find(String name) {
        String wanted = ALIASES.getOrDefault(name.toLowerCase(Locale.ROOT), name);
        return NAMES.stream().filter(wanted::equalsIgnoreCase).findFirst();
    }

    public static InputException missing(String name) {
        return new InputException("the catalogue has no network " + Excerpts.quote(name) + "; "
                + Spelling.nearest(name, NAMES)
                        .map(near -> "did you mean " + near + "? Or ")
                        .orElse("")
                + "name a network file or one of " + String.join(", ", NAMES));
    }

    public static String text(String name) {
        try (InputStream stream = Objects.requireNonNull(Catalogue.class.getResourceAsStream(name + ".network"))) {
            return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
