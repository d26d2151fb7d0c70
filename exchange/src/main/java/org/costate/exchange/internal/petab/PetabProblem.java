package org.costate.exchange.internal.petab;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Parameter;
import org.costate.core.StepCounts;
import org.costate.core.Stepping;
import org.costate.core.Warning;
import org.costate.core.internal.text.Numbers;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.estimation.internal.objective.StepTotals;
import org.costate.exchange.internal.petab.Design.Measurement;
import org.costate.exchange.internal.petab.ProblemFile.Kind;
import org.costate.exchange.internal.sbml.SbmlModel;
import org.costate.exchange.internal.sbml.SbmlReader;
import org.costate.exchange.internal.translation.Translation;
import org.costate.symbolic.Formulas;

/** A PEtab problem, as a model text and its data. */
public final class PetabProblem {
    private final ProblemFile file;
    private final List<Tsv> parameterTables;
    private final List<Tsv> measurementTables;
    private final Map<String, String> parameterNames = new HashMap<>();
    private final String text;
    private final String editableText;
    private final DataTables data;

    /** What becomes of a nominal value that lies outside its bounds. */
    public enum Nominal {
        /** It is moved to the bound, where a search can start. */
        CLIPPED,
        /** The bound is moved to it, so that the model can be evaluated there. */
        KEPT
    }

    private PetabProblem(Path path, Nominal nominal) {
        file = ProblemFile.read(path);
        parameterTables = file.read(Kind.PARAMETER, "parameterId", "estimate");
        measurementTables = DesignTables.measurements(file);
        List<Design> designs = DesignTables.read(file, measurementTables);
        Map<String, TsvRow> observableTable = Observable.table(file);
        SbmlModel model = SbmlReader.read(file.model());
        model.warnings().addAll(file.warnings());
        Map<String, ParameterRow> parameters = ParameterRow.read(parameterTables, file.version(), model.warnings());
        parameters.replaceAll((id, row) -> row.isOutside() ? inside(row, nominal, model.warnings()) : row);

        List<TsvRow> mapping = file.rows(Kind.MAPPING, "petabEntityId");
        Entities entities = new Entities(model, parameters, mapping, observableTable.keySet());
        admitOutputParameters(entities, designs, observableTable);
        Selections selections = new Selections(entities, designs);
        Schedule schedule = new Schedule(entities, selections, designs, file);
        Map<String, Observable> observables = observables(observableTable, designs, entities, selections);

        Translation translation = new Translation(model, schedule.assigned());
        schedule.startIn(translation);
        parameters.values().stream().filter(ParameterRow::isEstimated).forEach(row -> {
            parameterNames.put(row.id(), translation.name(row.id()));
            translation.declare(
                    row.id(),
                    row.statement(translation.name(row.id())),
                    row.row().origin());
        });
        selections.declareIn(translation);
        schedule.writeTo(translation);
        Map<String, String> columns = new LinkedHashMap<>();
        observables.forEach((id, observable) -> columns.put(id, observable.writeTo(translation)));
        data = new DataTables(
                designs,
                columns,
                named(selections.constants(), translation),
                named(selections.inputs(), translation),
                translation.newName("experiment"));
        text = translation.text();
        editableText = translation.editableText();
    }

    /** Tells by its name whether a file is meant as a PEtab problem. */
    public static boolean isProblem(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.ya?ml");
    }

    public static PetabProblem read(Path file, Nominal nominal) {
        return new PetabProblem(file, nominal);
    }

    private static ParameterRow inside(ParameterRow row, Nominal nominal, List<Warning> warnings) {
        warnings.add(new Warning(
                "nominal-outside-bounds",
                row.row().place() + ": the nominal value of " + row.id() + ", " + Numbers.exact(row.nominal())
                        + ", lies outside its bounds, "
                        + (nominal == Nominal.KEPT
                                ? "which are widened to it here; a fit starts at the bound"
                                : "and is moved to the nearer one")));
        return nominal == Nominal.KEPT ? row.widened() : row.clipped();
    }

    /** A condition may set a parameter that only observables read, and that the model therefore lacks. */
    private static void admitOutputParameters(
            Entities entities, List<Design> designs, Map<String, TsvRow> observables) {
        Set<String> read =
                observables.values().stream().flatMap(Observable::words).collect(Collectors.toSet());
        designs.stream()
                .flatMap(design -> design.periods().stream())
                .flatMap(period -> period.changes().entrySet().stream())
                .filter(change -> read.contains(change.getKey())
                        && !entities.has(change.getKey())
                        && !observables.containsKey(change.getKey()))
                .forEach(change ->
                        entities.admit(change.getKey(), change.getValue().row()));
    }

    private Map<String, Observable> observables(
            Map<String, TsvRow> table, List<Design> designs, Entities entities, Selections selections) {
        Map<String, Map<Integer, List<Measurement>>> measured = new HashMap<>();
        for (int experiment = 0; experiment < designs.size(); experiment++) {
            for (Measurement measurement : designs.get(experiment).measurements()) {
                if (!table.containsKey(measurement.observable())) {
                    throw measurement.row().unknown(measurement.observable(), "the observable table", table.keySet());
                }
                measured.computeIfAbsent(measurement.observable(), id -> new TreeMap<>())
                        .computeIfAbsent(experiment, index -> new ArrayList<>())
                        .add(measurement);
            }
        }
        Map<String, Observable> observables = new LinkedHashMap<>();
        table.forEach((id, row) -> Optional.ofNullable(measured.get(id))
                .ifPresent(own ->
                        observables.put(id, new Observable(row, table, own, file.version(), entities, selections))));
        return observables;
    }

    private static Map<String, double[]> named(Map<String, double[]> byId, Translation translation) {
        Map<String, double[]> byName = new LinkedHashMap<>();
        byId.forEach((id, values) -> byName.put(translation.name(id), values));
        return byName;
    }

    /** Compiles the model. */
    public Model model() {
        return Formulas.compile(file.path().toString(), text);
    }

    public Dataset dataset() {
        return data.dataset();
    }

    /** Returns every file that reading a problem opens. */
    public static List<Path> files(Path problem) {
        return ProblemFile.read(problem).files();
    }

    /** Returns the text of the {@link #model}. */
    public String text() {
        return text;
    }

    /** Returns the model's text for a person to edit. */
    public String editableText() {
        return editableText;
    }

    /** Returns the data as CSV files, by their names. */
    public Map<String, String> dataFiles() {
        return data.files();
    }

    /** Returns the column of the {@link #dataFiles} that tells the experiment. */
    public String groupColumn() {
        return data.group();
    }

    /** Returns the value of each measurement row, in order, at the starts of the {@link #model} or of a changed one. */
    public Simulated simulate(Model model, Stepping stepping, EvaluationOptions options) {
        ResidualSource source = ModelResidualSource.of(model, dataset(), stepping);
        Residuals residuals = source.newResiduals(new int[0]);
        residuals.evaluate(
                source.parameters().stream().mapToDouble(Parameter::start).toArray(), options);
        List<Measurement> rows = data.inResidualOrder();
        double[] simulated = new double[rows.size()];
        for (int row = 0; row < simulated.length; row++) {
            simulated[rows.get(row).position()] = residuals.predictions()[row];
        }
        return new Simulated(simulated, StepTotals.of(residuals.work()));
    }

    /** The value for each measurement row, and the work that they took. */
    public record Simulated(double[] values, StepCounts counts) {}

    /** Returns PEtab's simulation table: the measurement table with these values in place of the measurements. */
    public String simulationTable(double[] simulated) {
        PrimitiveIterator.OfDouble values = Arrays.stream(simulated).iterator();
        return Tsv.join(measurementTables, "measurement", row -> Numbers.exact(values.nextDouble()), "simulation");
    }

    /** Returns the parameter table with these values, by the names in the model, as its nominal ones. */
    public String parameterTable(Map<String, Double> values) {
        Function<TsvRow, String> nominal = row -> {
            String id = row.id("parameterId");
            Double value = values.get(parameterNames.getOrDefault(id, id));
            return value == null ? row.raw("nominalValue") : Numbers.exact(value);
        };
        return Tsv.join(parameterTables, "nominalValue", nominal, "nominalValue");
    }
}
