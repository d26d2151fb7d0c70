package org.costate.exchange.internal.petab;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.costate.core.InputException;
import org.costate.core.internal.text.Numbers;
import org.costate.exchange.internal.petab.Design.Cell;
import org.costate.exchange.internal.petab.Design.Measurement;
import org.costate.exchange.internal.petab.Design.Period;
import org.costate.exchange.internal.petab.ProblemFile.Kind;

/** Reads the condition, experiment and measurement tables of either format into the experiments that are measured. */
final class DesignTables {
    private static final String BEFORE = "preequilibrationConditionId";
    private static final String DURING = "simulationConditionId";
    private static final String CONDITION = "conditionId";
    private static final String EXPERIMENT = "experimentId";
    private static final int MOST_PERIODS = 1000;

    private final ProblemFile problem;
    private final Map<String, Map<String, Cell>> conditions = new LinkedHashMap<>();
    private final Map<String, SortedMap<Double, List<TsvRow>>> experiments = new LinkedHashMap<>();

    private DesignTables(ProblemFile problem) {
        this.problem = problem;
    }

    static List<Tsv> measurements(ProblemFile problem) {
        return problem.read(Kind.MEASUREMENT, "observableId", "time", "measurement");
    }

    static List<Design> read(ProblemFile problem, List<Tsv> measurements) {
        DesignTables tables = new DesignTables(problem);
        List<TsvRow> rows =
                measurements.stream().flatMap(table -> table.rows().stream()).toList();
        if (rows.isEmpty()) {
            throw new InputException(
                    problem.path() + ": the problem has no measurement; add some to its measurement table");
        }
        return problem.version() == 1 ? tables.firstFormat(rows) : tables.secondFormat(rows);
    }

    private List<Design> firstFormat(List<TsvRow> rows) {
        readWideConditions();
        Map<List<String>, List<Measurement>> groups =
                group(rows, row -> List.of(row.text(BEFORE), row.required(DURING)));
        Map<String, Long> uses =
                groups.keySet().stream().collect(Collectors.groupingBy(pair -> pair.get(1), Collectors.counting()));
        List<Design> designs = new ArrayList<>();
        groups.forEach((pair, measurements) -> {
            TsvRow row = measurements.get(0).row();
            List<Period> periods = new ArrayList<>();
            if (!pair.get(0).isEmpty()) {
                periods.add(new Period(Double.NEGATIVE_INFINITY, condition(row, BEFORE)));
            }
            periods.add(new Period(0, condition(row, DURING)));
            boolean isUnique = pair.get(0).isEmpty() || uses.getOrDefault(pair.get(1), 0L) == 1;
            designs.add(design(isUnique ? pair.get(1) : String.join("+", pair), periods, measurements));
        });
        return designs;
    }

    private void readWideConditions() {
        Map<String, TsvRow> seen = new HashMap<>();
        for (Tsv table : problem.read(Kind.CONDITION, CONDITION)) {
            for (TsvRow row : table.rows()) {
                TsvRow earlier = seen.put(row.id(CONDITION), row);
                if (earlier != null) {
                    throw row.repeated(row.id(CONDITION), earlier);
                }
                Map<String, Cell> changes = new LinkedHashMap<>();
                for (String target : table.header()
                        .subList(0, Math.min(table.header().size(), row.cells().size()))) {
                    if (!target.equals(CONDITION)
                            && !target.equals("conditionName")
                            && !row.text(target).isEmpty()) {
                        changes.put(target, new Cell(row, target));
                    }
                }
                conditions.put(row.id(CONDITION), changes);
            }
        }
    }

    private List<Design> secondFormat(List<TsvRow> rows) {
        for (TsvRow row : problem.rows(Kind.CONDITION, CONDITION, "targetId", "targetValue")) {
            Map<String, Cell> changes = conditions.computeIfAbsent(row.id(CONDITION), id -> new LinkedHashMap<>());
            add(changes, row.id("targetId"), new Cell(row, "targetValue"));
        }
        for (TsvRow row : problem.rows(Kind.EXPERIMENT, EXPERIMENT, "time", CONDITION)) {
            if (row.number("time") == Double.POSITIVE_INFINITY) {
                throw row.error("a period cannot begin at inf; give a number, or -inf for a pre-equilibration");
            }
            // Adding 0 makes -0 and 0 one instant.
            experiments
                    .computeIfAbsent(row.id(EXPERIMENT), id -> new TreeMap<>())
                    .computeIfAbsent(row.number("time") + 0, time -> new ArrayList<>())
                    .add(row);
        }
        List<Design> designs = new ArrayList<>();
        group(rows, this::experimentOf).forEach((id, measurements) -> {
            String unnamed = experiments.containsKey("default") ? "no-experiment" : "default";
            designs.add(design(id.isEmpty() ? unnamed : id, periods(id), measurements));
        });
        return designs;
    }

    private String experimentOf(TsvRow row) {
        String id = row.text(EXPERIMENT);
        if (!row.text(DURING).isEmpty() || !row.text(BEFORE).isEmpty()) {
            throw row.error(
                    "in format 2 a measurement names an experimentId, and no condition; correct the table or the format_version");
        } else if (!id.isEmpty() && !experiments.containsKey(id)) {
            throw row.unknown(id, "the experiment table", experiments.keySet());
        } else if (!row.text("modelId").isEmpty() && !row.text("modelId").equals(problem.modelId())) {
            throw row.unknown(row.text("modelId"), "the model_files", List.of(problem.modelId()));
        }
        return id;
    }

    private List<Period> periods(String experiment) {
        List<Period> periods = new ArrayList<>();
        experiments.getOrDefault(experiment, new TreeMap<>()).forEach((time, rows) -> {
            if (periods.size() == MOST_PERIODS) {
                throw rows.get(0)
                        .error(experiment + " has more than " + MOST_PERIODS
                                + " periods; describe its course in the model");
            }
            Map<String, Cell> changes = new LinkedHashMap<>();
            rows.stream()
                    .filter(row -> !row.text(CONDITION).isEmpty())
                    .forEach(row -> condition(row, CONDITION).forEach((target, cell) -> add(changes, target, cell)));
            periods.add(new Period(time, changes));
        });
        if (periods.stream().noneMatch(period -> Double.isFinite(period.time()))) {
            periods.add(new Period(0, Map.of()));
        }
        return periods;
    }

    private static void add(Map<String, Cell> changes, String target, Cell cell) {
        Cell earlier = changes.put(target, cell);
        if (earlier != null) {
            throw cell.row()
                    .error(target + " is changed twice at one instant, here and at "
                            + earlier.row().place() + "; keep one change");
        }
    }

    private Map<String, Cell> condition(TsvRow row, String column) {
        Map<String, Cell> changes = conditions.get(row.text(column));
        if (changes == null) {
            throw row.unknown(row.text(column), "the condition table", conditions.keySet());
        }
        return changes;
    }

    private static <K> Map<K, List<Measurement>> group(List<TsvRow> rows, Function<TsvRow, K> key) {
        Map<K, List<Measurement>> groups = new LinkedHashMap<>();
        for (int position = 0; position < rows.size(); position++) {
            TsvRow row = rows.get(position);
            groups.computeIfAbsent(key.apply(row), unused -> new ArrayList<>())
                    .add(new Measurement(
                            row,
                            position,
                            row.required("observableId"),
                            row.number("time") + 0,
                            row.finite("measurement")));
        }
        return groups;
    }

    private static Design design(String name, List<Period> periods, List<Measurement> measurements) {
        measurements.sort(Comparator.comparingDouble(Measurement::time));
        Design design = new Design(name, periods, measurements);
        Measurement first = measurements.get(0);
        if (first.time() < design.start()) {
            throw first.row()
                    .error("the time " + Numbers.exact(first.time()) + " lies before the start of the experiment, "
                            + Numbers.exact(design.start()) + "; correct one of them");
        }
        return design;
    }
}
