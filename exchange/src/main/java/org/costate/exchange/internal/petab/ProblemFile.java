package org.costate.exchange.internal.petab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.TextFiles;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/**
 * The YAML file that lists a problem's files. It is read as a tree of texts, so no tag in it can make an object.
 *
 * @param version the major version of the format, 1 or 2
 * @param modelId the name by which a measurement may refer to the model; empty in format 1
 */
record ProblemFile(
        Path path, int version, Path model, String modelId, Map<Kind, List<Path>> tables, List<Warning> warnings) {
    private static final int MOST_CHARACTERS = 1_000_000;
    private static final int DEEPEST = 20;
    private static final int MOST_FILES = 1000;

    /** The kinds of table. */
    enum Kind {
        PARAMETER,
        OBSERVABLE,
        MEASUREMENT,
        CONDITION,
        EXPERIMENT,
        MAPPING;

        private String key() {
            return name().toLowerCase(Locale.ROOT) + "_files";
        }
    }

    static ProblemFile read(Path path) {
        return new Reading(path).problem();
    }

    /** Reads the files of one kind. */
    List<Tsv> read(Kind kind, String... requiredColumns) {
        return tables.getOrDefault(kind, List.of()).stream()
                .map(file -> Tsv.read(file, requiredColumns))
                .toList();
    }

    /** Returns the rows of all files of one kind, in order. */
    List<TsvRow> rows(Kind kind, String... requiredColumns) {
        return read(kind, requiredColumns).stream()
                .flatMap(table -> table.rows().stream())
                .toList();
    }

    /** Returns every file of the problem. */
    List<Path> files() {
        return Stream.concat(Stream.of(path, model), tables.values().stream().flatMap(List::stream))
                .toList();
    }

    private static final class Reading {
        private final Path path;
        private final Map<Kind, List<Path>> tables = new EnumMap<>(Kind.class);
        private final List<Warning> warnings = new ArrayList<>();

        Reading(Path path) {
            this.path = path;
        }

        ProblemFile problem() {
            Node root = parse();
            Map<String, Node> entries = entries(root);
            Node version = take(entries, "format_version", root);
            String number = text(version);
            if (!number.matches("[12](\\.0){0,2}")) {
                throw error(version, "the format_version is " + Excerpts.quote(number) + "; 1 and 2.0.0 are read");
            }
            Optional.ofNullable(entries.remove("extensions")).ifPresent(this::checkExtensions);
            return number.startsWith("1") ? first(entries, root) : second(entries, root);
        }

        private Node parse() {
            LoaderOptions limits = new LoaderOptions();
            limits.setCodePointLimit(MOST_CHARACTERS);
            limits.setNestingDepthLimit(DEEPEST);
            String text = TextFiles.read(path);
            if (text.length() > MOST_CHARACTERS) {
                throw new InputException(path + ": the file has more than " + MOST_CHARACTERS
                        + " characters; name the YAML file that lists the problem's files");
            }
            try {
                Node root = new Composer(new ParserImpl(new StreamReader(text), limits), new Resolver(), limits)
                        .getSingleNode();
                if (root == null) {
                    throw new InputException(path + ": the file is empty; name the YAML file of a PEtab problem");
                }
                return root;
            } catch (MarkedYAMLException failure) {
                String line = failure.getProblemMark() == null
                        ? ""
                        : ":" + (failure.getProblemMark().getLine() + 1);
                throw notYaml(line, failure.getProblem(), failure);
            } catch (YAMLException | IllegalArgumentException failure) {
                throw notYaml("", failure.getMessage(), failure);
            }
        }

        private InputException notYaml(String line, @Nullable String reason, RuntimeException cause) {
            return new InputException(
                    path + line + ": this cannot be read as YAML (" + Excerpts.shorten(String.valueOf(reason))
                            + "); correct it",
                    cause);
        }

        private ProblemFile first(Map<String, Node> entries, Node root) {
            tables.put(Kind.PARAMETER, files(take(entries, "parameter_file", root)));
            Node problem = only(take(entries, "problems", root), "problems");
            refuseOthers(entries);
            Map<String, Node> own = entries(problem);
            Path model = file(only(take(own, "sbml_files", problem), "SBML files"));
            for (Kind kind : List.of(Kind.OBSERVABLE, Kind.MEASUREMENT, Kind.CONDITION)) {
                tables.put(kind, files(take(own, kind.key(), problem)));
            }
            Optional.ofNullable(own.remove(Kind.MAPPING.key()))
                    .ifPresent(node -> tables.put(Kind.MAPPING, files(node)));
            refuseOthers(own);
            return new ProblemFile(path, 1, model, "", tables, warnings);
        }

        private ProblemFile second(Map<String, Node> entries, Node root) {
            Node models = take(entries, "model_files", root);
            Map<String, Node> byId = entries(models);
            if (byId.size() != 1) {
                throw several(models, byId.size(), "models");
            }
            Map.Entry<String, Node> only = byId.entrySet().iterator().next();
            Map<String, Node> model = entries(only.getValue());
            Node language = take(model, "language", models);
            if (!text(language).equals("sbml")) {
                throw error(
                        language, "the model's language is " + Excerpts.quote(text(language)) + "; convert it to SBML");
            }
            Path location = file(take(model, "location", models));
            refuseOthers(model);
            for (Kind kind : Kind.values()) {
                boolean isRequired = List.of(Kind.PARAMETER, Kind.OBSERVABLE, Kind.MEASUREMENT)
                        .contains(kind);
                if (isRequired || entries.containsKey(kind.key())) {
                    tables.put(kind, files(take(entries, kind.key(), root)));
                }
            }
            entries.remove("id");
            refuseOthers(entries);
            return new ProblemFile(path, 2, location, only.getKey(), tables, warnings);
        }

        private void checkExtensions(Node extensions) {
            Map<String, Node> all = isNull(extensions) ? Map.of() : entries(extensions);
            all.forEach((name, extension) -> {
                Node required = entries(extension).get("required");
                String named = "the extension " + Excerpts.quote(name);
                if (required == null || !text(required).equalsIgnoreCase("false")) {
                    throw error(extension, named + " is not supported; remove it, if the problem holds without");
                }
                warnings.add(new Warning(
                        "petab-extension", place(extension) + ": " + named + " is optional, and is not used"));
            });
        }

        /** A visualization table bears on no number, and a report lays out its own charts. */
        private void refuseOthers(Map<String, Node> entries) {
            entries.remove("visualization_files");
            entries.forEach((key, value) -> {
                throw error(
                        value,
                        Excerpts.quote(key) + " does not belong here in this format of PEtab; correct or remove it");
            });
        }

        private Map<String, Node> entries(Node node) {
            if (!(node instanceof MappingNode mapping)) {
                throw error(
                        node,
                        "a PEtab problem has `key: value` here; check the indentation, and that this is the right file");
            }
            Map<String, Node> entries = new LinkedHashMap<>();
            for (NodeTuple entry : mapping.getValue()) {
                if (entries.put(text(entry.getKeyNode()), entry.getValueNode()) != null) {
                    throw error(
                            entry.getKeyNode(), Excerpts.quote(text(entry.getKeyNode())) + " is given twice; keep one");
                }
            }
            return entries;
        }

        private Node take(Map<String, Node> entries, String key, Node parent) {
            Node value = entries.remove(key);
            if (value == null) {
                throw error(parent, "a PEtab problem needs `" + key + "` here; add it");
            }
            return value;
        }

        private static boolean isNull(Node node) {
            return node.getTag().equals(Tag.NULL);
        }

        private static List<Node> list(Node node) {
            return node instanceof SequenceNode sequence
                    ? sequence.getValue()
                    : isNull(node) ? List.of() : List.of(node);
        }

        private Node only(Node node, String what) {
            if (list(node).size() != 1) {
                throw several(node, list(node).size(), what);
            }
            return list(node).get(0);
        }

        private InputException several(Node node, int count, String what) {
            return error(
                    node,
                    "there are " + count + " " + what + ", and only a problem of one model is supported; list one");
        }

        private String text(Node node) {
            if (!(node instanceof ScalarNode scalar)) {
                throw error(node, "a single value belongs here, and no list or mapping; correct it");
            }
            return scalar.getValue();
        }

        private List<Path> files(Node node) {
            if (list(node).size() > MOST_FILES) {
                throw error(node, "more than " + MOST_FILES + " files are listed for one table; join them");
            }
            List<Path> files = list(node).stream().map(this::file).toList();
            if (new HashSet<>(files).size() < files.size()) {
                throw error(node, "a file is listed twice; keep one entry");
            }
            return files;
        }

        /** Whoever names a problem means its folder, and no other place on their machine or beyond it. */
        private Path file(Node node) {
            String name = text(node);
            String remedy = "; copy the file into the problem's folder, and list it by its name";
            if (name.matches("(?s)([A-Za-z][A-Za-z0-9+.-]*:|[/\\\\]).*|.*\\p{Cntrl}.*")) {
                throw error(
                        node, Excerpts.quote(name) + " is an address or no relative path, and is not read" + remedy);
            }
            try {
                Path relative = Path.of(name).normalize();
                Path file = path.resolveSibling(relative);
                Path folder = path.toAbsolutePath().resolveSibling(".").toRealPath();
                if (relative.startsWith("..")
                        || (Files.exists(file) && !file.toRealPath().startsWith(folder))) {
                    throw error(
                            node,
                            Excerpts.quote(name) + " leads out of the problem's folder, and is not read" + remedy);
                }
                if (!Files.isRegularFile(file)) {
                    throw error(
                            node,
                            "there is no file " + Excerpts.quote(name) + " in the problem's folder; check its name");
                }
                return file;
            } catch (IOException | InvalidPathException failure) {
                throw new InputException(
                        place(node) + ": " + Excerpts.quote(name) + " cannot be opened; check its name", failure);
            }
        }

        private String place(Node node) {
            return path + ":" + (node.getStartMark().getLine() + 1);
        }

        private InputException error(Node node, String message) {
            return new InputException(place(node) + ": " + message);
        }
    }
}
