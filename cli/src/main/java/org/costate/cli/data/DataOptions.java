package org.costate.cli.data;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.costate.cli.common.Listed;
import org.costate.cli.common.Listed.Under;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.internal.table.Experiment;
import org.costate.core.internal.table.Experiments;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.text.Excerpts;
import org.costate.data.ReadOptions;
import org.costate.data.internal.ReadRequest;
import org.costate.data.internal.TableFiles;
import org.costate.data.internal.TableReading;
import org.costate.exchange.internal.petab.PetabProblem;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that reads data. */
@Listed(Under.DATA)
public final class DataOptions {
    private static final String STANDARD_INPUT = "-";

    @Listed(Under.COMMON)
    @Option(
            names = "--column",
            paramLabel = "NAME=HEADER",
            description = "The column for one of the model's names or for t, by header or number. Repeatable.")
    private List<String> columns = new ArrayList<>();

    @Listed(Under.COMMON)
    @Option(names = "--from", paramLabel = "T", description = "Keep data from this value of t or date on.")
    private @Nullable String from;

    @Listed(Under.COMMON)
    @Option(names = "--to", paramLabel = "T", description = "Keep data up to this value of t or date.")
    private @Nullable String to;

    @Option(
            names = "--experiment",
            paramLabel = "FILE[,FILE...]",
            description = "The files of one experiment, named after the first. Repeatable.")
    private List<String> experiments = new ArrayList<>();

    @Option(names = "--group", paramLabel = "COLUMN", description = "One experiment for each value of this column.")
    private @Nullable String group;

    @Option(
            names = "--long",
            paramLabel = "NAME=VALUE",
            description = "A long table: the column NAME says which series each row's VALUE belongs to.")
    private @Nullable String longTable;

    @Option(
            names = "--derive",
            paramLabel = "NAME=FORMULA",
            description = "Make a column from others; $3 is the third. Repeatable.")
    private List<String> derived = new ArrayList<>();

    @Option(
            names = "--sample-period",
            paramLabel = "H",
            description = "Rows with no time are H apart, in the unit of t.")
    private @Nullable Double samplePeriod;

    @Option(names = "--resample", paramLabel = "H", description = "Take means over blocks of H, in the unit of t.")
    private @Nullable Double block;

    @Mixin
    private ReadingFlags flags = new ReadingFlags();

    private UnaryOperator<ReadOptions> completed = UnaryOperator.identity();

    private List<String> companions = List.of();

    private final Map<String, TableReading> readings = new LinkedHashMap<>();

    /**
     * Reads the data.
     *
     * @param files the files named after the model, or {@code -} for standard input; with {@code --experiment}, every
     *     experiment shares them
     */
    public Dataset load(List<String> files) {
        Dataset data = read(files);
        if (!experiments.isEmpty()) {
            Map<String, Dataset> named = new LinkedHashMap<>();
            for (String list : experiments) {
                List<String> own = filesOf(list);
                if (named.put(experimentName(own.get(0)), read(own)) != null) {
                    throw new InputException("--experiment " + list + ": another experiment begins with the same file,"
                            + " and would have the same name. Put the file that differs first.");
                }
            }
            data = Dataset.ofExperiments(named).and(data);
        }
        return reshape(select(data));
    }

    /** Does as {@link #load(List)}, unless a PEtab problem stands in place of the model and so brings its own data. */
    public Dataset load(List<String> files, Optional<PetabProblem> problem) {
        if (problem.isEmpty()) {
            return load(files);
        }
        if (!files.isEmpty()
                || !experiments.isEmpty()
                || !columns.isEmpty()
                || group != null
                || longTable != null
                || !derived.isEmpty()
                || samplePeriod != null
                || block != null
                || !flags.options().equals(ReadOptions.defaults())) {
            throw new InputException(
                    "a PEtab problem lists its own data, and only --from and --to apply to it; leave out the data files and the other options for data, or `import` the problem first");
        }
        return select(problem.get().dataset());
    }

    /** Has the files read with other options, given those of the command line. Call it before any is loaded. */
    public void completeOptions(UnaryOperator<ReadOptions> completion) {
        completed = completion;
    }

    /**
     * Names all files of a command that loads several datasets. A {@code --derive} then needs its columns in any one of
     * them: a raw log has two heating circuits, where tomorrow's plan has their sum.
     */
    public void deriveAcross(List<String> files) {
        companions = List.copyOf(files);
    }

    /** Reads further files, which an option names, as {@link #load} does but for the window. */
    public Dataset loadBeside(String option, List<String> files) {
        if (!experiments.isEmpty()) {
            throw new InputException(option
                    + " cannot tell which --experiment its files belong to; put a column in them, and use --group");
        }
        return reshape(withColumns(read(files)));
    }

    /** Tells whether --from or --to leaves some of the data out. */
    public boolean hasWindow() {
        return from != null || to != null;
    }

    /** Applies the options that add columns, form groups and take means. */
    public Dataset reshape(Dataset read) {
        // A formula may read the counted time, unless that must wait for the groups, each of which counts from 0.
        Dataset data = widen(derive(group == null ? countTime(read) : read));
        data = group == null ? data : countTime(data.groupedBy(group));
        return block == null ? data : data.resampled(block);
    }

    private Dataset countTime(Dataset data) {
        return samplePeriod == null ? data : data.withSamplePeriod(samplePeriod);
    }

    private Dataset derive(Dataset read) {
        if (derived.isEmpty() || companions.isEmpty() || !experiments.isEmpty()) {
            return withDerived(read);
        }
        Map<String, Dataset> both = new LinkedHashMap<>();
        both.put("own", read);
        both.put("all", countTime(read(companions)));
        List<Table> tables =
                Experiments.in(withDerived(Dataset.ofExperiments(both))).get(0).tables();
        Experiment own = Experiments.in(read).get(0);
        return new Experiments(List.of(own.withTables(own.name(), tables)));
    }

    private Dataset withDerived(Dataset read) {
        Dataset data = read;
        for (String definition : derived) {
            int equals = definition.indexOf('=');
            if (equals <= 0) {
                throw new InputException("--derive " + Excerpts.quote(definition)
                        + " is not of the form NAME=FORMULA, such as --derive 'heating=north + south'.");
            }
            data = data.withDerived(definition.substring(0, equals), definition.substring(equals + 1));
        }
        return data;
    }

    private Dataset widen(Dataset data) {
        if (longTable == null) {
            return data;
        }
        int equals = longTable.indexOf('=');
        if (equals <= 0 || equals == longTable.length() - 1) {
            throw new InputException("--long " + Excerpts.quote(longTable)
                    + " is not of the form NAME=VALUE, such as --long variable=value or --long 2=3.");
        }
        return data.withLongTable(longTable.substring(0, equals), longTable.substring(equals + 1));
    }

    /** Applies the choice of columns, and the window. */
    public Dataset select(Dataset all) {
        Dataset data = withColumns(all);
        data = from == null ? data : data.from(from);
        return to == null ? data : data.to(to);
    }

    /** Reads files as one experiment and keeps nothing, so that threads may call it for any number of files. */
    public Dataset readAfresh(List<String> files) {
        ReadOptions options = flags.options();
        return Experiments.of(files.stream()
                .distinct()
                .map(file -> read(file, options).table())
                .toList());
    }

    /** Returns the files of each {@code --experiment}. */
    public List<List<String>> experiments() {
        return experiments.stream().map(DataOptions::filesOf).toList();
    }

    public boolean isGrouped() {
        return group != null;
    }

    /** Returns every file that {@link #load} reads, so that no output overwrites one. */
    public List<Path> paths(List<String> files) {
        List<String> all = new ArrayList<>(files);
        experiments.forEach(list -> all.addAll(filesOf(list)));
        return all.stream()
                .filter(file -> !file.equals(STANDARD_INPUT))
                .map(DataOptions::path)
                .distinct()
                .toList();
    }

    /** Returns how each file that has been loaded was read. */
    public List<TableReading> readings() {
        return List.copyOf(readings.values());
    }

    private Dataset read(List<String> files) {
        ReadOptions options = completed.apply(flags.options());
        List<Table> tables = new ArrayList<>();
        for (String file : new LinkedHashSet<>(files)) {
            tables.add(
                    readings.computeIfAbsent(file, name -> read(name, options)).table());
        }
        return Experiments.of(tables);
    }

    private static TableReading read(String file, ReadOptions options) {
        return file.equals(STANDARD_INPUT)
                ? TableFiles.read(System.in, ReadRequest.of("stdin", options))
                : TableFiles.read(path(file), options);
    }

    private Dataset withColumns(Dataset data) {
        Dataset chosen = data;
        Set<String> names = new HashSet<>();
        for (String column : columns) {
            int equals = column.indexOf('=');
            if (equals <= 0 || equals == column.length() - 1) {
                throw new InputException("--column " + Excerpts.quote(column)
                        + " is not of the form NAME=HEADER, such as --column T_out=Outdoor or --column T_out=3.");
            }
            String name = column.substring(0, equals).strip();
            if (!names.add(name)) {
                throw new InputException("--column is given twice for " + name + ". Keep one of them.");
            }
            chosen = chosen.withColumn(name, column.substring(equals + 1));
        }
        return chosen;
    }

    /** Files of the same name in different folders, such as a/log.csv and b/log.csv, are known by their paths. */
    private String experimentName(String file) {
        String name = ReadRequest.of(file, ReadOptions.defaults()).name();
        long namesakes = experiments.stream()
                .filter(list -> ReadRequest.of(filesOf(list).get(0), ReadOptions.defaults())
                        .name()
                        .equals(name))
                .count();
        return namesakes > 1 ? file : name;
    }

    private static List<String> filesOf(String list) {
        if (!list.isEmpty() && Files.exists(path(list))) {
            return List.of(list);
        }
        List<String> files = Arrays.stream(list.split(",", -1))
                .filter(file -> !file.isEmpty())
                .toList();
        if (files.isEmpty()) {
            throw new InputException("--experiment names no file. Write --experiment A.csv,B.csv.");
        }
        return files;
    }

    /** Returns the path that an argument names. */
    public static Path path(String file) {
        try {
            return Path.of(file);
        } catch (InvalidPathException invalid) {
            throw new InputException(
                    Excerpts.quote(file) + " is no valid file name here. If it has accents or other scripts, run in a"
                            + " UTF-8 locale, as with LC_ALL=C.UTF-8.",
                    invalid);
        }
    }
}
