package org.costate.thermal.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.text.Numbers;
import org.costate.estimation.internal.kalman.ForwardingSource;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;

/** A network with the values of a fit, and what the data determines of it. */
public final class FittedNetwork {
    /** What is read from a building. Faster time constants may lie below the step of the data, and then tell nothing. */
    private static final List<String> MAIN_REPORTS =
            List.of("heat_loss", "total_capacity", BuildingSource.TIME_CONSTANT + 1);

    private static final Set<String> STRUCTURAL_UNITS =
            Set.of(Quantity.CAPACITY.unit(), Quantity.RESISTANCE.unit(), Quantity.LAG.unit());

    /** A share of a sum or of a time constant that the reader of a report would not miss. */
    private static final double SLIGHT = 0.05;

    private final Fit fit;
    private final BoundNetwork network;
    private final CompiledModel model;

    private FittedNetwork(Fit fit, BuildingSource source) {
        this.fit = fit;
        network = source.network();
        model = CompiledModel.of(source.simulation().plans().get(0).model());
    }

    /** Returns the network that was fitted; empty for a fit of any other model. */
    public static Optional<FittedNetwork> behind(Fit fit) {
        return ForwardingSource.find(Formulation.behind(fit.problem()).source(), BuildingSource.class)
                .map(source -> new FittedNetwork(fit, source));
    }

    public Circuit circuit() {
        return network.circuit();
    }

    /** Returns the unit of t, a column, a parameter or a report; empty text for a pure number. */
    public String unit(String name) {
        return network.units().getOrDefault(name, "");
    }

    /** Returns the value of a name or a number as the network has it: estimated, fixed or constant. */
    public double value(String text) {
        if (!NetworkParser.isName(text)) {
            return Double.parseDouble(text);
        }
        return Stream.of(fit.values(), fit.problem().fixed(), model.givenConstants())
                .map(values -> values.get(text))
                .filter(Objects::nonNull)
                .findFirst()
                .or(() -> model.definition().slots().stream()
                        .filter(slot -> slot.name().equals(text))
                        .map(slot -> slot.parameter().start())
                        .findFirst())
                .orElseGet(() ->
                        Objects.requireNonNull(circuit().given().get(text)).value());
    }

    /** Returns the capacities, resistances and lags that lie at a bound, or whose error is over half their size. */
    public List<String> undeterminedElements() {
        return fit.parameters().stream()
                .filter(estimate -> fit.converged() && STRUCTURAL_UNITS.contains(unit(estimate.name())))
                .filter(estimate -> !(estimate.standardError() <= estimate.value() / 2))
                .map(Estimate::name)
                .toList();
    }

    /** Tells whether a name is that of an unknown whose fitted value should not be read. */
    public boolean isOpen(String name) {
        return fit.values().containsKey(name)
                && ((fit.isDiagnosed() && !fit.estimate(name).identifiable())
                        || undeterminedElements().contains(name));
    }

    /** Returns those of the heat loss, the total capacity and the slowest time constant whose error is over half their size. */
    public List<String> undeterminedReports() {
        return fit.reports().stream()
                .filter(report -> fit.converged() && fit.isDiagnosed() && MAIN_REPORTS.contains(report.name()))
                .filter(report -> !isDetermined(report) || restsOnBound(report))
                .map(Estimate::name)
                .toList();
    }

    /** Returns the robust error where correlated residuals make that the larger. */
    public static double error(Estimate estimate) {
        return estimate.robustStandardError() > estimate.standardError()
                ? estimate.robustStandardError()
                : estimate.standardError();
    }

    /** A report that depends on no unknown, such as a sum of given capacities, has no error. */
    private static boolean isDetermined(Estimate report) {
        return report.identifiable() && !report.atBound() && !(error(report) > report.value() / 2);
    }

    /** Errors take what lies at a bound as known. That does no harm to a sum unless the bound is a large part of it. */
    private boolean restsOnBound(Estimate report) {
        String unit = Quantity.CAPACITY.unit();
        return unit(report.name()).equals(unit)
                && fit.parameters().stream()
                        .anyMatch(part -> part.atBound()
                                && unit(part.name()).equals(unit)
                                && part.value() > SLIGHT * report.value());
    }

    /**
     * Returns the lag of a heater, in s, if that is all that the data shows of it. A light heater passes on its power after
     * the product of its capacity and its resistance, whatever each of them is.
     */
    public OptionalDouble lagOf(Circuit.Node node) {
        List<Circuit.Resistor> paths = circuit().resistors().stream()
                .filter(path ->
                        path.first().equals(node.name()) || path.second().equals(node.name()))
                .toList();
        String capacity = node.capacity();
        if (node.zone()
                || capacity == null
                || paths.size() != 1
                || !undeterminedElements().contains(capacity)
                || circuit().supplies().stream()
                        .noneMatch(supply -> supply.node().equals(node.name()))) {
            return OptionalDouble.empty();
        }
        double lag = value(capacity) * value(paths.get(0).resistance());
        return fit.reports().stream()
                        .filter(report ->
                                report.name().startsWith(BuildingSource.TIME_CONSTANT) && isDetermined(report))
                        .anyMatch(mode -> Math.abs(mode.value() - lag) <= SLIGHT * lag)
                ? OptionalDouble.of(lag)
                : OptionalDouble.empty();
    }

    /** Returns sentences on the elements that the data leaves open, if it determines the reports all the same. */
    public List<String> openElements() {
        List<String> open = undeterminedElements();
        if (open.isEmpty() || !fit.isDiagnosed() || !undeterminedReports().isEmpty()) {
            return List.of();
        }
        Stream<String> lags = circuit().nodes().stream()
                .flatMap(node -> lagOf(node).stream()
                        .mapToObj(lag -> "The heater " + node.name() + " is so light that it acts only as a lag, of "
                                + Numbers.rounded(lag / 60, 2) + " minutes."));
        return Stream.concat(
                        Stream.of("The data determines the heat loss and the total capacity, though not "
                                + String.join(", ", open) + "."),
                        lags)
                .toList();
    }

    /** Says how the data was read, and what the network could have used but did not find. */
    public String columns() {
        boolean sunless = circuit().text().text().lines().anyMatch(line -> line.startsWith("solar solar "))
                && !model.inputs().contains("solar");
        return "Data: "
                + byUnit(Stream.of(List.of(ColumnUnits.TIME), model.observed(), model.inputs())
                        .flatMap(List::stream)) + "." + (sunless ? " No solar column is used." : "");
    }

    /** Returns names with their units, as in {@code indoor, outdoor in degC; heating in W}. */
    public String byUnit(Stream<String> names) {
        Map<String, List<String>> groups =
                names.collect(Collectors.groupingBy(this::unit, LinkedHashMap::new, Collectors.toList()));
        groups.remove("");
        return groups.entrySet().stream()
                .map(group -> String.join(", ", group.getValue()) + " in " + group.getKey())
                .collect(Collectors.joining("; "));
    }
}
