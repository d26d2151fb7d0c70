package org.costate.exchange.internal.petab;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.costate.core.internal.text.Numbers;
import org.costate.exchange.internal.math.MathTerm;
import org.costate.exchange.internal.math.Origin;
import org.costate.exchange.internal.translation.Translation;

/**
 * Says in one formula what differs between experiments or between measurements. Numbers become a column of the data.
 * Formulas are listed in a {@code choose}, and a column says which of them holds.
 */
final class Selections {
    private final Entities entities;
    private final int measurements;

    /** The values of constants, for each experiment; NaN where an experiment does not read one. */
    private final Map<String, double[]> constants = new LinkedHashMap<>();

    /** The values of inputs, for each measurement. A row measures one observable, so all observables share them. */
    private final Map<String, double[]> inputs = new LinkedHashMap<>();

    private final Map<String, String> inputIds = new HashMap<>();
    private final Map<String, MathTerm> changesAtRest = new LinkedHashMap<>();
    private final Map<String, Origin> origins = new HashMap<>();

    /** The distinct formulas of some cells, and the number that stands for each. */
    private record Alternatives(Map<MathTerm, Double> codes, boolean areNumbers) {
        static Alternatives of(Stream<MathTerm> cells) {
            List<MathTerm> distinct = cells.distinct().toList();
            boolean areNumbers = distinct.stream().allMatch(term -> Double.isFinite(valueOf(term)));
            Map<MathTerm, Double> codes = new LinkedHashMap<>();
            distinct.forEach(term -> codes.put(term, areNumbers ? valueOf(term) : codes.size() + 1));
            return new Alternatives(codes, areNumbers);
        }

        private static double valueOf(MathTerm term) {
            if (term.is(MathTerm.Kind.OPERATOR, "-") && term.operands().size() == 1) {
                return -valueOf(term.operands().get(0));
            }
            return term.kind() == MathTerm.Kind.LITERAL
                    ? TsvRow.parse(term.text()).orElse(Double.NaN)
                    : Double.NaN;
        }

        double code(MathTerm term) {
            return Objects.requireNonNull(codes.get(term));
        }

        MathTerm by(String column) {
            Stream<MathTerm> all = Stream.concat(Stream.of(MathTerm.name(column)), codes.keySet().stream());
            return areNumbers ? MathTerm.name(column) : MathTerm.builtIn("choose", all.toArray(MathTerm[]::new));
        }
    }

    private final int experiments;

    Selections(Entities entities, List<Design> designs) {
        this.entities = entities;
        experiments = designs.size();
        measurements = designs.stream()
                .mapToInt(design -> design.measurements().size())
                .sum();
    }

    /** Returns the formula for cells that are keyed by their experiment. One with no cell may get any of them. */
    MathTerm byExperiment(String name, Map<Integer, MathTerm> cells, Origin origin) {
        return select(name, false, cells, Map.of(), origin);
    }

    /** Does the same for a constant of the model, which may have other values while an experiment runs to its rest. */
    MathTerm forConstant(String id, Map<Integer, MathTerm> cells, Map<Integer, MathTerm> atRest, Origin origin) {
        return select(id, true, cells, atRest, origin);
    }

    private MathTerm select(
            String name, boolean isId, Map<Integer, MathTerm> cells, Map<Integer, MathTerm> atRest, Origin origin) {
        Alternatives all = Alternatives.of(Stream.concat(cells.values().stream(), atRest.values().stream()));
        if (all.codes().size() == 1) {
            return cells.values().iterator().next();
        }
        DataTables.requireRoom((constants.size() + 1L) * experiments, origin);
        String id = all.areNumbers() && isId ? name : entities.add(all.areNumbers() ? name : name + "_choice", origin);
        double[] column = new double[experiments];
        Arrays.fill(column, Double.NaN);
        cells.forEach((experiment, term) -> column[experiment] = all.code(term));
        constants.put(id, column);
        origins.put(id, origin);
        if (!cells.entrySet().containsAll(atRest.entrySet())) {
            Map<Integer, MathTerm> codes = new TreeMap<>();
            atRest.forEach((experiment, term) -> codes.put(experiment, MathTerm.number(all.code(term))));
            changesAtRest.put(id, byExperiment(id + "_at_rest", codes, origin));
        }
        return origin.placing(() -> all.by(id));
    }

    /** Returns the formula for cells that are keyed by the position of their measurement. */
    MathTerm byMeasurement(String name, Map<Integer, MathTerm> cells, Origin origin) {
        Alternatives all = Alternatives.of(cells.values().stream());
        DataTables.requireRoom((inputs.size() + 1L) * measurements, origin);
        String id = inputIds.computeIfAbsent(name, wanted -> entities.add(wanted, origin));
        double[] column = inputs.computeIfAbsent(
                id, unused -> DoubleStream.generate(() -> 1).limit(measurements).toArray());
        cells.forEach((position, term) -> column[position] = all.code(term));
        origins.putIfAbsent(id, origin);
        return origin.placing(() -> all.by(id));
    }

    /** Declares the columns. A constant that some experiments do not read needs a value for those. */
    void declareIn(Translation translation) {
        constants.forEach((id, column) -> {
            double any =
                    Arrays.stream(column).filter(Double::isFinite).findFirst().orElseThrow();
            String value = Arrays.stream(column).anyMatch(Double::isNaN) ? " = " + Numbers.exact(any) : "";
            declare(translation, id, "constant " + translation.name(id) + value + ": per experiment");
        });
        inputs.keySet().forEach(id -> declare(translation, id, "input " + translation.name(id)));
    }

    private void declare(Translation translation, String id, String statement) {
        translation.declare(id, statement, Objects.requireNonNull(origins.get(id)));
    }

    Map<String, MathTerm> changesAtRest() {
        return changesAtRest;
    }

    Map<String, double[]> constants() {
        return constants;
    }

    Map<String, double[]> inputs() {
        return inputs;
    }
}
