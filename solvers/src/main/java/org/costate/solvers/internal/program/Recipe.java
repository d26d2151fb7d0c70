package org.costate.solvers.internal.program;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.costate.core.InputException;
import org.costate.core.internal.text.Setting;
import org.costate.core.internal.text.TextFiles;

/**
 * A program's command, templates and result, with their placeholders. The templates are read once, so that an edit during
 * a search cannot mix two models. Braces around anything but a known name stay as they are.
 */
final class Recipe {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}\\s]{1,200})}");

    private final ProgramSettings settings;
    private final SortedMap<Path, Template> templates = new TreeMap<>();
    private final Set<String> names = new TreeSet<>();
    private final String digest;

    /** Each byte is one character, so that a file in any encoding passes unchanged. */
    private record Template(String bytes, boolean folder, boolean executable) {}

    Recipe(ProgramSettings settings) {
        this.settings = settings;
        settings.templates().forEach(this::read);
        List<String> parts = new ArrayList<>();
        settings.command().forEach(word -> parts.add(toBytes(word)));
        parts.add(settings.result() == null ? "" : toBytes(settings.result()));
        templates.forEach((path, template) -> parts.addAll(List.of(toBytes(path.toString()), template.bytes())));
        parts.forEach(
                part -> PLACEHOLDER.matcher(part).results().forEach(found -> names.add(fromBytes(found.group(1)))));
        digest = Fingerprints.of(parts);
    }

    private static String toBytes(String text) {
        return new String(text.getBytes(UTF_8), ISO_8859_1);
    }

    private static String fromBytes(String bytes) {
        return new String(bytes.getBytes(ISO_8859_1), UTF_8);
    }

    private void read(Path template) {
        Path whole = template.toAbsolutePath().normalize();
        Path parent = Optional.ofNullable(whole.getParent()).orElse(whole);
        try (Stream<Path> files = Files.walk(whole, FileVisitOption.FOLLOW_LINKS)) {
            for (Path file : files.toList()) {
                boolean folder = Files.isDirectory(file);
                Template content = new Template(
                        folder ? "" : Files.readString(file, ISO_8859_1), folder, Files.isExecutable(file));
                if (templates.put(parent.relativize(file), content) != null) {
                    throw new InputException(Setting.TEMPLATE + " " + template + ": another template has this name, and"
                            + " both would be copied to one place; rename one");
                }
            }
        } catch (IOException | UncheckedIOException failure) {
            throw TextFiles.unreadable(template.toString(), failure);
        }
    }

    /** Returns all that stands in braces. */
    Set<String> names() {
        return Collections.unmodifiableSet(names);
    }

    /** Returns a text that changes with the command, the result's name and the templates. */
    String digest() {
        return digest;
    }

    boolean hasOwnFolder() {
        return !settings.templates().isEmpty();
    }

    /** Tells whether two runs at once could write the same result file. */
    boolean sharesResult() {
        String result = settings.result();
        return result != null
                && (!hasOwnFolder()
                        || result.contains("{here}")
                        || Path.of(result).isAbsolute()
                        || Path.of(result).normalize().startsWith(".."));
    }

    List<String> command(Map<String, String> values) {
        return settings.command().stream().map(word -> fill(word, values)).toList();
    }

    Optional<String> result(Map<String, String> values) {
        return Optional.ofNullable(settings.result()).map(name -> fill(name, values));
    }

    void writeTemplates(Path folder, Map<String, String> values) throws IOException {
        for (Map.Entry<Path, Template> entry : templates.entrySet()) {
            Path file = folder.resolve(entry.getKey());
            Template template = entry.getValue();
            Files.createDirectories(template.folder() ? file : file.resolveSibling(""));
            if (!template.folder()) {
                Files.writeString(file, fill(template.bytes(), values, Recipe::fromBytes, Recipe::toBytes), ISO_8859_1);
                if (template.executable() && !file.toFile().setExecutable(true)) {
                    throw new IOException(file + " cannot be made executable");
                }
            }
        }
    }

    private static String fill(String text, Map<String, String> values) {
        return fill(text, values, name -> name, value -> value);
    }

    private static String fill(
            String text, Map<String, String> values, UnaryOperator<String> decode, UnaryOperator<String> encode) {
        return PLACEHOLDER.matcher(text).replaceAll(found -> {
            String name = decode.apply(found.group(1));
            String value = values.getOrDefault(name, name.equals("here") ? RunFolder.HERE.toString() : null);
            return Matcher.quoteReplacement(value == null ? found.group() : encode.apply(value));
        });
    }
}
