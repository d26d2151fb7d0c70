package org.costate.thermal.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Warning;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Experiment;
import org.costate.core.internal.table.Experiments;
import org.costate.core.internal.table.Source;
import org.costate.core.internal.table.Timeline;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.LongTableSearch;
import org.costate.estimation.internal.binding.Matching;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.binding.TimeColumn;
import org.costate.symbolic.Formulas;

/** A network settled for one dataset: which optional columns it has, their units, and the model's text. */
public final class BoundNetwork {
    private final Circuit circuit;
    private final ColumnUnits units;
    private final ModelChoices choices;
    private final BuildingScales scales;
    private final ModelWriter writer;
    private final List<Warning> warnings;

    private BoundNetwork(
            Circuit circuit, ColumnUnits units, ModelChoices choices, BuildingScales scales, List<Warning> warnings) {
        this.circuit = circuit;
        this.units = units;
        this.choices = choices;
        this.warnings = warnings;
        this.scales = scales;
        writer = new ModelWriter(circuit, units, choices, scales);
    }

    /**
     * Settles a network with no data to go by: optional inputs are taken, and optional sensors only if they are named.
     *
     * @param named the names for which the user chose a column
     */
    public static BoundNetwork withoutData(Circuit network, ModelChoices choices, Set<String> named) {
        Circuit offered = offered(network, choices, named);
        Circuit circuit = keeping(
                offered,
                name -> named.contains(name) || !offered.optionalSensors().contains(name));
        return settled(circuit, choices, Map.of());
    }

    public static BoundNetwork of(Circuit network, ModelChoices choices, Dataset data, ModelCache models) {
        Circuit offered =
                offered(network, choices, Experiments.in(data).get(0).columns().keySet());
        ModelDefinition probe =
                settled(offered, choices, Map.of()).template(models).definition();
        List<Experiment> experiments = Experiments.in(LongTableSearch.widen(probe, data));
        Map<String, List<String>> headers = new HashMap<>();
        experiments.forEach(experiment -> findHeaders(probe, experiment, choices, headers));
        BoundNetwork rough = settled(keeping(offered, headers::containsKey), choices, headers);
        List<Measurements> measurements = rough.bind(data, models);
        BuildingScales scales = BuildingScales.of(rough.circuit, rough.units, measurements);
        List<Warning> warnings = new ArrayList<>(rough.warnings);
        warnings.addAll(OverlookedColumns.in(experiments, offered, headers));
        warnings.addAll(Plausibility.check(rough.circuit, rough.units, scales, measurements));
        return new BoundNetwork(rough.circuit, rough.units, choices, scales, List.copyOf(warnings));
    }

    /** Binds under the network's own name and no line, since the user has not seen the model's text. */
    private List<Measurements> bind(Dataset data, ModelCache models) {
        try {
            return Binding.forFit(template(models).definition(), data);
        } catch (InputException failure) {
            String message = String.valueOf(failure.getMessage());
            throw new InputException(
                    message.replaceFirst(
                            "^" + Pattern.quote(modelName()) + "(:[0-9]+)?",
                            Matcher.quoteReplacement(circuit.text().name())),
                    failure);
        }
    }

    /** Returns the network with all the columns that it may have: a column chosen for a node measures that node. */
    private static Circuit offered(Circuit network, ModelChoices choices, Set<String> named) {
        List<Circuit.Sensor> sensors = new ArrayList<>(network.sensors());
        for (Circuit.Node node : network.nodes()) {
            if (named.contains(node.name()) && !network.columns().contains(node.name())) {
                sensors.add(new Circuit.Sensor(node.name(), node.name(), null, false, node.line()));
            }
        }
        Circuit circuit = network.with(network.supplies(), sensors);
        requireAmong(Setting.WITHOUT, choices.omitted(), circuit.optionalColumns(), circuit);
        requireAmong(Setting.HOLD, choices.held(), circuit.inputs(), circuit);
        requireAmong(
                Setting.UNIT,
                choices.units().keySet(),
                Stream.concat(Stream.of(ColumnUnits.TIME), circuit.columns().stream())
                        .toList(),
                circuit);
        return keeping(circuit, name -> !choices.omitted().contains(name));
    }

    private static void requireAmong(Setting setting, Set<String> names, List<String> allowed, Circuit circuit) {
        for (String name : names) {
            if (!allowed.contains(name)) {
                throw new InputException(setting + " " + Excerpts.shorten(name) + ": for "
                        + circuit.text().name() + " this takes "
                        + (allowed.isEmpty() ? "no column; leave it out" : "one of " + String.join(", ", allowed)));
            }
        }
    }

    private static Circuit keeping(Circuit circuit, Predicate<String> present) {
        List<String> optional = circuit.optionalColumns();
        Predicate<String> kept = name -> !optional.contains(name) || present.test(name);
        return circuit.with(
                circuit.supplies().stream()
                        .filter(supply -> kept.test(supply.name()))
                        .toList(),
                circuit.sensors().stream()
                        .filter(sensor -> kept.test(sensor.name()))
                        .toList());
    }

    private static void findHeaders(
            ModelDefinition probe, Experiment experiment, ModelChoices choices, Map<String, List<String>> headers) {
        Matching matching = new Matching(probe, experiment, repeatedByBinding -> {});
        for (String name : matching.names()) {
            Source source = matching.source(name).orElse(null);
            if (source == null) {
                continue;
            }
            headers.computeIfAbsent(name, key -> new ArrayList<>())
                    .add(source.column().header());
            TimeColumn time = matching.timeColumn(source.table());
            String header = source.table().columns().get(time.index()).header();
            boolean chosen = choices.units().containsKey(ColumnUnits.TIME);
            if (!chosen && Unit.textIn(header).isEmpty()) {
                continue;
            }
            if (time.timeline(source.index(), repeatedByBinding -> {}).scale() == Timeline.Scale.NUMBERS) {
                headers.computeIfAbsent(ColumnUnits.TIME, key -> new ArrayList<>())
                        .add(header);
            } else if (chosen) {
                throw new InputException(
                        source.table().file() + ": the rows have dates or times of day, which need no unit; leave out "
                                + Setting.UNIT + " for t");
            }
        }
    }

    /** Finds the units, and gives each irradiance an aperture. */
    private static BoundNetwork settled(Circuit circuit, ModelChoices choices, Map<String, List<String>> headers) {
        ColumnUnits units = new ColumnUnits(circuit, choices, headers);
        Predicate<Circuit.Supply> lacksAperture = supply -> supply.factor() == null
                && circuit.isColumn(supply.name())
                && units.of(supply.name()).kind() == Unit.Kind.IRRADIANCE;
        boolean several = circuit.supplies().stream().filter(lacksAperture).count() > 1;
        AddedNames names = new AddedNames(circuit.names());
        List<Circuit.Supply> supplies = circuit.supplies().stream()
                .map(supply -> lacksAperture.test(supply)
                        ? new Circuit.Supply(
                                supply.name(),
                                supply.node(),
                                names.fresh(several ? "aperture_" + supply.node() : "aperture"),
                                true,
                                supply.optional(),
                                supply.line())
                        : supply)
                .toList();
        return new BoundNetwork(
                circuit.with(supplies, circuit.sensors()),
                units,
                choices,
                BuildingScales.ofHouse(),
                units.warnings().stream().distinct().toList());
    }

    private String modelName() {
        return "the model of " + circuit.text().name();
    }

    private CompiledModel template(ModelCache models) {
        // Kernels hold the constants, but not the starts of the unknowns, which are the names with a unit.
        Map<String, Double> constants = new HashMap<>(choices.values());
        constants.keySet().removeAll(writer.units().keySet());
        return models.of(
                modelName(),
                new ModelWriter(circuit, units, choices.withValues(constants), BuildingScales.ofHouse()).text());
    }

    /** Returns the model, with the kernels that all buildings of its kind share. */
    public Model compile(ModelCache models) {
        return CompiledModel.of(Formulas.compile(modelName(), text())).withKernelsOf(template(models));
    }

    public String text() {
        return writer.text();
    }

    public Map<String, String> units() {
        return Collections.unmodifiableMap(writer.units());
    }

    Circuit circuit() {
        return circuit;
    }

    boolean hasThermostat() {
        return !circuit.thermostats().isEmpty();
    }

    /** Returns the usual height of the measured cycles; infinite if no thermostat has a hysteresis. */
    double cycleHeight() {
        return circuit.thermostats().stream().anyMatch(one -> one.hysteresis() != null)
                ? scales.swing()
                : Double.POSITIVE_INFINITY;
    }

    double secondsPerUnit() {
        return units.of(ColumnUnits.TIME).factor();
    }

    List<Warning> warnings() {
        return warnings;
    }
}
