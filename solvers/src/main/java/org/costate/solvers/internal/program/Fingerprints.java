package org.costate.solvers.internal.program;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/**
 * Digests of the files that a command names, such as its script or its mesh, as they were when first seen. A journal's
 * runs hold only while these stay the same. A file that the runs themselves change, such as a log, does not count.
 */
final class Fingerprints {
    private static final Seen NO_FILE = new Seen("", "");

    private final boolean absoluteOnly;
    private final Map<String, Seen> seen = new HashMap<>();

    private record Seen(String stamp, String digest) {}

    /** Takes whether runs have folders of their own, in which a relative name is a template or an output. */
    Fingerprints(boolean absoluteOnly) {
        this.absoluteOnly = absoluteOnly;
    }

    static String of(List<String> parts) {
        MessageDigest digest = newDigest();
        parts.forEach(part -> digest.update((part.length() + ":" + part).getBytes(StandardCharsets.UTF_8)));
        return hex(digest);
    }

    /** Returns a text that changes when a file is written; it is empty if there is no such file. */
    static String stamp(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return attributes.isRegularFile()
                    ? attributes.lastModifiedTime() + " " + attributes.size() + " " + attributes.fileKey()
                    : "";
        } catch (IOException absent) {
            return "";
        }
    }

    /** Returns for each word of a command the digest of the file that it names, if that has not changed since first seen. */
    synchronized String ofUnchanged(List<String> command) {
        StringJoiner digests = new StringJoiner(",");
        for (String word : command) {
            Seen first = seen.computeIfAbsent(word, this::look);
            digests.add(!first.equals(NO_FILE) && first.stamp().equals(stamp(Path.of(word))) ? first.digest() : "");
        }
        return digests.toString();
    }

    /** Tells whether two answers of {@link #ofUnchanged} for one command have no file with two contents. */
    static boolean agree(String one, String other) {
        String[] first = one.split(",", -1);
        String[] second = other.split(",", -1);
        boolean agree = first.length == second.length;
        for (int i = 0; agree && i < first.length; i++) {
            agree = first[i].isEmpty() || second[i].isEmpty() || first[i].equals(second[i]);
        }
        return agree;
    }

    private Seen look(String word) {
        try {
            Path file = Path.of(word);
            String stamp = absoluteOnly && !file.isAbsolute() ? "" : stamp(file);
            if (stamp.isEmpty()) {
                return NO_FILE;
            }
            MessageDigest digest = newDigest();
            try (InputStream in = Files.newInputStream(file)) {
                in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
            }
            return new Seen(stamp, hex(digest));
        } catch (IOException | InvalidPathException noReadableFile) {
            return NO_FILE;
        }
    }

    private static String hex(MessageDigest digest) {
        return HexFormat.of().formatHex(digest.digest(), 0, 12);
    }

    private static MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("every Java has SHA-256", impossible);
        }
    }
}
