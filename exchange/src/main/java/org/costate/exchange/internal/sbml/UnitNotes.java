package org.costate.exchange.internal.sbml;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.costate.exchange.internal.xml.XmlElement;

/** Spells the units of elements for comments. In SBML, units never convert a value, so nothing here is a mistake. */
final class UnitNotes {
    private static final Map<String, String> PREFIXES = Map.of(
            "0", "", "3", "kilo", "-1", "deci", "-2", "centi", "-3", "milli", "-6", "micro", "-9", "nano", "-12",
            "pico", "-15", "femto");

    private final XmlElement model;
    private final boolean isLevel2;
    private final Map<String, String> spellings = new HashMap<>();
    private final Map<String, XmlElement> compartments = new HashMap<>();

    UnitNotes(XmlElement model, boolean isLevel2) {
        this.model = model;
        this.isLevel2 = isLevel2;
        for (XmlElement definition : SbmlReader.items(model, "listOfUnitDefinitions")) {
            spellings.put(
                    definition.attribute("id").orElse(""),
                    SbmlReader.items(definition, "listOfUnits").stream()
                            .map(UnitNotes::spell)
                            .collect(Collectors.joining(" ")));
        }
        SbmlReader.items(model, "listOfCompartments")
                .forEach(compartment ->
                        compartments.put(compartment.attribute("id").orElse(""), compartment));
    }

    /** Returns the units of what an element's id stands for, if the file gives them. */
    Optional<String> of(XmlElement element) {
        return switch (element.name()) {
            case "compartment" ->
                named(
                        element,
                        "units",
                        switch (element.attribute("spatialDimensions").orElse("3")) {
                            case "3" -> "volume";
                            case "2" -> "area";
                            case "1" -> "length";
                            default -> "";
                        });
            case "species" -> {
                Optional<String> amount = named(element, "substanceUnits", "substance");
                Optional<String> size =
                        element.attribute("compartment").map(compartments::get).flatMap(this::of);
                yield element.flag("hasOnlySubstanceUnits", false)
                        ? amount
                        : amount.flatMap(top -> size.map(bottom -> top + " per " + bottom));
            }
            default -> named(element, "units", "");
        };
    }

    private Optional<String> named(XmlElement element, String key, String general) {
        return element.attribute(key)
                .or(() -> isLevel2
                        ? Optional.of(general).filter(spellings::containsKey)
                        : model.attribute(general + "Units"))
                .map(id -> spellings.getOrDefault(id, id))
                .filter(spelling -> !spelling.isEmpty());
    }

    private static String spell(XmlElement unit) {
        String scale = unit.attribute("scale").orElse("0");
        String multiplier = unit.attribute("multiplier").orElse("1");
        String exponent = unit.attribute("exponent").orElse("1");
        String kind = PREFIXES.getOrDefault(scale, "1e" + scale + " ")
                + unit.attribute("kind").orElse("");
        String base = isOne(multiplier) ? kind : "(" + multiplier + " " + kind + ")";
        return isOne(exponent) ? base : base + "^" + exponent;
    }

    private static boolean isOne(String number) {
        return number.matches("1(\\.0*)?");
    }
}
