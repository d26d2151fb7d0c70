package org.costate.cli.batch;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.cli.data.DataOptions;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.text.TextFiles;
import org.costate.data.ReadOptions;
import org.costate.data.internal.ReadRequest;
import org.costate.data.internal.cells.GroupTables;
import org.costate.exchange.internal.petab.PetabProblem;
import org.costate.tape.internal.graph.Lazy;

/** Turns the files, folders and groups that a command line names into cases. */
final class BatchCases {
    private static final Pattern DATA_FILE = Pattern.compile("(?i)[^.~].*\\.(csv|tsv|txt|dat|xlsx)(\\.gz)?");

    private static final int MOST_NAMED = 100;

    private final DataOptions options;
    private final List<String> passedOver = new ArrayList<>();
    private final List<String> own;
    private final List<String> shared;

    /**
     * Lists the folders among the arguments.
     *
     * @param shared the files that every fit reads
     * @param isResult tells a file that this batch wrote, which a pattern such as {@code *.csv} takes in the next time
     */
    BatchCases(DataOptions options, List<String> arguments, List<String> shared, Predicate<Path> isResult) {
        this.options = options;
        this.shared = shared;
        own = arguments.stream()
                .flatMap(argument -> expand(argument, isResult))
                .filter(file -> !isResult.test(DataOptions.path(file)))
                .distinct()
                .filter(file -> shared.stream().noneMatch(other -> isSameName(file, other)))
                .toList();
    }

    private static boolean isSameName(String one, String other) {
        return absolute(one).equals(absolute(other));
    }

    private static Path absolute(String file) {
        return DataOptions.path(file).toAbsolutePath().normalize();
    }

    private Stream<String> expand(String argument, Predicate<Path> isResult) {
        if (argument.isEmpty() || !Files.isDirectory(DataOptions.path(argument))) {
            return Stream.of(argument);
        }
        try (Stream<Path> listed = Files.list(DataOptions.path(argument))) {
            List<String> files = new ArrayList<>();
            for (Path file : listed.sorted(Comparator.comparing(Path::toString)).toList()) {
                String name = file.getFileName().toString();
                if (!Files.isDirectory(file) && DATA_FILE.matcher(name).matches()) {
                    files.add(file.toString());
                } else if (!name.startsWith(".") && !isResult.test(file)) {
                    passedOver.add(file + (Files.isDirectory(file) ? File.separator : ""));
                }
            }
            if (files.isEmpty()) {
                throw new InputException(
                        argument + ": this folder holds no .csv, .tsv, .txt, .dat or .xlsx file; name the data files");
            }
            return files.stream();
        } catch (IOException failure) {
            throw TextFiles.unreadable(argument, failure);
        }
    }

    /** Returns the warning that names what the folders hold besides the files that are read, and the model. */
    List<Warning> warnings(Path modelFile) {
        Set<Path> used =
                inputs().stream().map(file -> file.toAbsolutePath().normalize()).collect(Collectors.toSet());
        used.add(modelFile.toAbsolutePath().normalize());
        List<String> others = passedOver.stream()
                .filter(file -> !used.contains(absolute(file)))
                .distinct()
                .toList();
        if (others.isEmpty()) {
            return List.of();
        }
        String names = others.stream().limit(MOST_NAMED).collect(Collectors.joining(", "));
        return List.of(new Warning(
                "passed-over",
                "passed over " + names
                        + (others.size() > MOST_NAMED ? " and " + (others.size() - MOST_NAMED) + " more" : "")
                        + ", since a folder gives only its .csv, .tsv, .txt, .dat and .xlsx files; name any other that"
                        + " is to be fitted"));
    }

    /** Returns every file that is read. */
    List<Path> inputs() {
        return options.paths(all());
    }

    private List<String> all() {
        return Stream.concat(own.stream(), shared.stream()).toList();
    }

    List<Case> list() {
        if (own.isEmpty() && options.experiments().isEmpty()) {
            throw new InputException("there is no data to fit; name the data files, or their folder, after the model");
        }
        if (options.isGrouped()) {
            return groups();
        }
        return options.experiments().isEmpty()
                ? files(own.stream().map(List::of).toList(), shared)
                : files(options.experiments(), all());
    }

    /** Returns one case for each experiment of a PEtab problem. */
    List<Case> experimentsOf(PetabProblem problem, Path file) {
        Supplier<String> digest = new Lazy<>(() ->
                digest(PetabProblem.files(file).stream().map(Path::toString).toList()));
        return cases(options.load(all(), Optional.of(problem)), digest);
    }

    /** A group's rows may stand anywhere in any of the files, so these are read whole. */
    private List<Case> groups() {
        Supplier<String> digest = new Lazy<>(() -> digest(all())
                + digest(options.experiments().stream().flatMap(List::stream).toList()));
        return cases(GroupTables.apart(options.load(all())), digest);
    }

    private static List<Case> cases(Dataset data, Supplier<String> digest) {
        return data.experiments().entrySet().stream()
                .map(group -> new Case(group.getKey(), group::getValue, digest))
                .toList();
    }

    private List<Case> files(List<List<String>> lists, List<String> common) {
        Dataset commonData = options.select(options.readAfresh(common));
        Supplier<String> commonDigest = new Lazy<>(() -> digest(common));
        Map<String, Integer> namesakes = new HashMap<>();
        lists.forEach(files -> namesakes.merge(shortName(files), 1, Integer::sum));
        Set<String> names = new HashSet<>();
        List<Case> cases = new ArrayList<>();
        for (List<String> files : lists) {
            String name = namesakes.getOrDefault(shortName(files), 1) > 1 ? files.get(0) : shortName(files);
            if (!names.add(name)) {
                throw new InputException("two fits would be named " + name
                        + ", after their first files; put a file that differs first, or rename one");
            }
            cases.add(new Case(
                    name,
                    () -> options.reshape(options.readAfresh(files).and(commonData)),
                    () -> digest(files) + commonDigest.get()));
        }
        return cases;
    }

    private static String shortName(List<String> files) {
        return ReadRequest.of(files.get(0), ReadOptions.defaults()).name();
    }

    /** A file with no header is a series named after it, so its name counts too. */
    private static String digest(List<String> files) {
        return files.isEmpty()
                ? ""
                : Digests.of(files.stream()
                        .map(file -> shortName(List.of(file))
                                + (file.equals("-") ? Digests.unique() : Digests.of(DataOptions.path(file))))
                        .collect(Collectors.joining("\n")));
    }
}
