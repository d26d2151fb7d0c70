package org.costate.thermal.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.table.Headers;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Setting;

/** The unit of t and of each column of a network: from an option, else from its header, else assumed. */
final class ColumnUnits {
    static final String TIME = "t";

    private final Map<String, Unit> units = new LinkedHashMap<>();
    private final Set<String> assumed = new HashSet<>();
    private final List<Warning> warnings = new ArrayList<>();
    private final ModelChoices choices;

    /** The unit of the nodes: that of all temperature columns if they agree, and else °C. */
    private final Unit nodes;

    /** Settles the units, given the headers that each column has in the experiments. */
    ColumnUnits(Circuit circuit, ModelChoices choices, Map<String, List<String>> headers) {
        this.choices = choices;
        List<String> temperatures = circuit.columns().stream()
                .filter(name -> circuit.supplies().stream()
                        .noneMatch(supply -> supply.name().equals(name)))
                .toList();
        settle(TIME, headers, Set.of(Unit.Kind.TIME), Unit.SECOND, true);
        temperatures.forEach(
                name -> settle(name, headers, Set.of(Unit.Kind.TEMPERATURE), Unit.CELSIUS_OR_KELVIN, true));
        List<Unit> stated = temperatures.stream()
                .filter(name -> !assumed.contains(name))
                .map(this::of)
                .distinct()
                .toList();
        Unit common = stated.isEmpty() ? Unit.CELSIUS_OR_KELVIN : stated.size() == 1 ? stated.get(0) : Unit.CELSIUS;
        temperatures.stream().filter(assumed::contains).forEach(name -> units.put(name, common));
        nodes = common == Unit.FAHRENHEIT ? Unit.CELSIUS : common;
        for (Circuit.Supply supply : circuit.supplies()) {
            if (circuit.isColumn(supply.name()) && !units.containsKey(supply.name())) {
                settle(supply, headers);
            }
        }
    }

    private void settle(Circuit.Supply supply, Map<String, List<String>> headers) {
        if (!supply.solar()) {
            // With a gain to estimate, a column may be anything that heat is proportional to.
            settle(supply.name(), headers, Set.of(Unit.Kind.POWER), Unit.WATT, supply.factor() == null);
        } else if (supply.factor() != null || choices.aperture()) {
            settle(supply.name(), headers, Set.of(Unit.Kind.IRRADIANCE), Unit.WATT_A_SQUARE_METRE, true);
        } else {
            settle(supply.name(), headers, Set.of(Unit.Kind.POWER, Unit.Kind.IRRADIANCE), Unit.WATT, true);
        }
    }

    private void settle(
            String name, Map<String, List<String>> headers, Set<Unit.Kind> kinds, Unit usual, boolean strict) {
        String option = choices.units().get(name);
        if (option != null) {
            units.put(
                    name,
                    Unit.parse(option)
                            .filter(unit -> kinds.contains(unit.kind()))
                            .orElseThrow(() -> new InputException(Setting.UNIT.to(name, Excerpts.shorten(option))
                                    + ": give one of " + Unit.choices(kinds))));
            return;
        }
        for (String header : headers.getOrDefault(name, List.of())) {
            Optional<Unit> unit = Unit.in(header).filter(found -> kinds.contains(found.kind()));
            if (unit.isPresent() && units.computeIfAbsent(name, key -> unit.get()) != unit.get()) {
                throw new InputException("the files give " + name + " in both " + units.get(name) + " and " + unit.get()
                        + "; convert them to one unit");
            }
            if (unit.isEmpty() && strict) {
                doubt(name, header, kinds, usual);
            }
        }
        if (units.containsKey(name) && units.get(name) != usual) {
            headers.getOrDefault(name, List.of()).stream()
                    .filter(header -> Unit.textIn(header).isEmpty())
                    .findFirst()
                    .ifPresent(header -> warnings.add(new Warning(
                            "unit-assumed",
                            Excerpts.quote(header) + " names no unit, and is taken in " + units.get(name)
                                    + " as in another file; if it differs, convert it")));
        }
        if (units.putIfAbsent(name, usual) == null) {
            assumed.add(name);
        }
    }

    private void doubt(String name, String header, Set<Unit.Kind> kinds, Unit usual) {
        String text = Unit.textIn(header);
        boolean bracketed = !Headers.withoutUnit(header).equals(header.strip());
        String remedy = Setting.UNIT.to(name, "UNIT") + ", one of " + Unit.choices(kinds);
        if (Unit.isEnergy(text)) {
            throw new InputException(
                    Excerpts.quote(header) + " is an energy, and " + name + " must be a power. Divide each"
                            + " row's energy by its interval; if the rows are an hour apart, the numbers stay, and "
                            + remedy + ", says so");
        }
        if (bracketed && Unit.parse(text).isPresent()) {
            throw new InputException(Excerpts.quote(header) + " has a unit that does not suit " + name
                    + "; choose another column with " + Setting.COLUMN.to(name, "HEADER")
                    + ", or overrule the header with "
                    + remedy);
        }
        if (bracketed) {
            warnings.add(new Warning(
                    "unit-assumed",
                    Excerpts.quote(header) + " names no known unit, so " + name + " is taken in " + usual
                            + "; state it with " + remedy));
        }
    }

    Unit of(String column) {
        return Objects.requireNonNull(units.get(column));
    }

    boolean isAssumed(String column) {
        return assumed.contains(column);
    }

    Unit ofNodes() {
        return nodes;
    }

    /** Returns the formula of a column's value, or of its first, in the unit that the equations use. */
    String inModel(String column, String formula) {
        return of(column) == nodes ? formula : of(column).toBase(formula);
    }

    double inModel(String column, double value) {
        return of(column) == nodes ? value : of(column).toBase(value);
    }

    /** Returns the formula of a node's temperature in a sensor's unit. */
    String asMeasured(String sensor, String formula) {
        return of(sensor) == nodes ? formula : of(sensor).fromCelsius(formula);
    }

    Map<String, Unit> all() {
        return units;
    }

    List<Warning> warnings() {
        return warnings;
    }
}
