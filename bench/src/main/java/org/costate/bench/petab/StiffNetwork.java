package org.costate.bench.petab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.exchange.Petab;

/**
 * Writes a signalling network as a PEtab problem with simulated data. It has cycles of five species, in which a kinase
 * activates a protein and a phosphatase undoes that, each through a complex. The kinase is the active protein of an
 * earlier cycle, and every third cycle also deactivates an earlier one. Binding is some 1,000 times faster than
 * catalysis, which makes the network stiff.
 */
public final class StiffNetwork {
    private static final int SPECIES_OF_A_CYCLE = 5;
    private static final int OBSERVED = 5;
    private static final double[] DOSES = {0.1, 0.5, 2};
    private static final double[] TIMES = {0.5, 1, 2, 4, 8, 15, 30, 60, 120, 240};
    private static final double NOISE = 0.02;

    private final Random random = new Random(1);
    private final int cycles;
    private final Map<String, Double> constants = new TreeMap<>();
    private final StringBuilder species = new StringBuilder();
    private final List<String> reactions = new ArrayList<>();

    private StiffNetwork(int states) {
        cycles = states / SPECIES_OF_A_CYCLE;
        for (int cycle = 0; cycle < cycles; cycle++) {
            addCycle(cycle);
        }
    }

    /** Takes the number of states, a multiple of 5 from 25 on, and the folder to write to. */
    public static void main(String[] arguments) throws IOException {
        new StiffNetwork(Integer.parseInt(arguments[0])).write(Path.of(arguments[1]));
    }

    private void addCycle(int cycle) {
        String idle = addSpecies("idle" + cycle, 1);
        String active = addSpecies("active" + cycle, 0);
        String phosphatase = addSpecies("phosphatase" + cycle, 0.1);
        // The first cycle's kinase is the dose, which is not used up.
        String kinase = cycle == 0 ? "" : "active" + random.nextInt(cycle / 2, cycle);
        addCatalysis(kinase, idle, addSpecies("rising" + cycle, 0), active);
        addCatalysis(phosphatase, active, addSpecies("falling" + cycle, 0), idle);
        if (cycle % 3 == 2) {
            int earlier = random.nextInt(cycle);
            addReaction(
                    constant("feedback", 0.02), List.of(active, "active" + earlier), List.of(active, "idle" + earlier));
        }
    }

    private void addCatalysis(String enzyme, String substrate, String complex, String product) {
        boolean dosed = enzyme.isEmpty();
        List<String> apart = dosed ? List.of(substrate) : List.of(enzyme, substrate);
        addReaction(constant("on", 1000) + (dosed ? "<ci>dose</ci>" : ""), apart, List.of(complex));
        addReaction(constant("off", 1000), List.of(complex), apart);
        addReaction(constant("cat", 1), List.of(complex), dosed ? List.of(product) : List.of(enzyme, product));
    }

    /** Reactions share their constants, as in models that rules generate. Each is within a factor of 3 of its size. */
    private String constant(String kind, double size) {
        String name = kind + random.nextInt((int) Math.ceil(3 * Math.sqrt(cycles)));
        constants.putIfAbsent(name, size * Math.pow(3, random.nextDouble(-1, 1)));
        return "<ci>" + name + "</ci>";
    }

    private String addSpecies(String id, double concentration) {
        species.append("<species id='" + id + "' compartment='cell' initialConcentration='" + concentration
                + "' hasOnlySubstanceUnits='false' boundaryCondition='false' constant='false'/>\n");
        return id;
    }

    private void addReaction(String factors, List<String> reactants, List<String> products) {
        String reference = "<speciesReference species='@' stoichiometry='1' constant='true'/>";
        reactions.add("<reaction id='r" + reactions.size() + "' reversible='false'><listOfReactants>"
                + each(reactants.stream(), reference) + "</listOfReactants><listOfProducts>"
                + each(products.stream(), reference) + "</listOfProducts><kineticLaw>"
                + "<math xmlns='http://www.w3.org/1998/Math/MathML'><apply><times/>" + factors
                + each(reactants.stream(), "<ci>@</ci>") + "</apply></math></kineticLaw></reaction>\n");
    }

    private static String each(Stream<String> names, String template) {
        return names.map(name -> template.replace("@", name)).collect(Collectors.joining());
    }

    private String sbml() {
        Stream<String> parameters = Stream.concat(Stream.of("dose"), constants.keySet().stream());
        return "<sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' version='2'><model id='network'>\n"
                + "<listOfCompartments><compartment id='cell' size='1' constant='true'/></listOfCompartments>\n"
                + "<listOfSpecies>\n" + species + "</listOfSpecies><listOfParameters>\n"
                + each(parameters, "<parameter id='@' value='1' constant='true'/>\n")
                + "</listOfParameters><listOfReactions>\n" + String.join("", reactions)
                + "</listOfReactions></model></sbml>\n";
    }

    private void write(Path folder) throws IOException {
        List<String> parameters =
                new ArrayList<>(List.of("parameterId\tparameterScale\tlowerBound\tupperBound\tnominalValue\testimate"));
        constants.forEach((name, value) -> parameters.add(name + "\tlog10\t1e-4\t1e6\t" + rounded(value) + "\t1"));
        List<String> observables = new ArrayList<>(List.of("observableId\tobservableFormula\tnoiseFormula"));
        for (int k = 1; k <= OBSERVED; k++) {
            observables.add("y" + k + "\tactive" + (k * cycles / OBSERVED - 1) + "\t" + NOISE);
        }
        List<String> conditions = new ArrayList<>(List.of("conditionId\tdose"));
        List<String> rows = new ArrayList<>(List.of("observableId\tsimulationConditionId\ttime\tmeasurement"));
        for (int dose = 0; dose < DOSES.length; dose++) {
            conditions.add("dose" + dose + "\t" + DOSES[dose]);
            for (int row = 0; row < OBSERVED * TIMES.length; row++) {
                rows.add("y" + (1 + row % OBSERVED) + "\tdose" + dose + "\t" + TIMES[row / OBSERVED] + "\t0");
            }
        }
        Files.writeString(folder.resolve("network.xml"), sbml());
        Files.write(folder.resolve("parameters.tsv"), parameters);
        Files.write(folder.resolve("observables.tsv"), observables);
        Files.write(folder.resolve("conditions.tsv"), conditions);
        Files.write(folder.resolve("measurements.tsv"), rows);
        Path yaml = Files.writeString(folder.resolve("problem.yaml"), """
                format_version: 1
                parameter_file: parameters.tsv
                problems:
                  - sbml_files: [network.xml]
                    condition_files: [conditions.tsv]
                    observable_files: [observables.tsv]
                    measurement_files: [measurements.tsv]
                """);
        Files.write(folder.resolve("measurements.tsv"), measured(rows.get(0), yaml));
    }

    private List<String> measured(String header, Path yaml) {
        List<String> rows = new ArrayList<>(List.of(header));
        for (String row :
                Petab.read(yaml).simulationTable(Map.of()).lines().skip(1).toList()) {
            int last = row.lastIndexOf('\t') + 1;
            rows.add(row.substring(0, last)
                    + rounded(Double.parseDouble(row.substring(last)) + NOISE * random.nextGaussian()));
        }
        return rows;
    }

    private static String rounded(double value) {
        return String.format(Locale.ROOT, "%.3g", value);
    }
}
