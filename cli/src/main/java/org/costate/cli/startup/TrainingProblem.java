package org.costate.cli.startup;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A tiny PEtab problem with what published ones have: fast reactions, a switch, a pre-equilibration and overrides. */
final class TrainingProblem {
    private static final String MODEL = """
            <sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model>
            <listOfCompartments><compartment id="cell" size="1"/></listOfCompartments>
            <listOfSpecies>
            <species id="a" compartment="cell" initialConcentration="1"/>
            <species id="b" compartment="cell" initialConcentration="0"/>
            </listOfSpecies>
            <listOfParameters>
            <parameter id="k" value="1"/><parameter id="dose" value="0"/><parameter id="drive" constant="false"/>
            </listOfParameters>
            <listOfInitialAssignments>
            <initialAssignment symbol="b"><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>k</ci></math></initialAssignment>
            </listOfInitialAssignments>
            <listOfRules><assignmentRule variable="drive"><math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise>
            <piece><cn>1</cn><apply><lt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time"/><cn>1</cn></apply></piece>
            <otherwise><ci>dose</ci></otherwise>
            </piecewise></math></assignmentRule></listOfRules>
            <listOfReactions><reaction id="binding">
            <listOfReactants><speciesReference species="a"/></listOfReactants>
            <listOfProducts><speciesReference species="b"/></listOfProducts>
            <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>1000</cn>
            <apply><minus/><apply><times/><ci>drive</ci><ci>a</ci><ci>a</ci></apply><apply><times/><ci>k</ci><ci>b</ci></apply></apply>
            </apply></math></kineticLaw>
            </reaction></listOfReactions>
            </model></sbml>
            """;

    private TrainingProblem() {}

    /** Writes the files, and returns the YAML one. */
    static Path writeTo(Path folder) throws IOException {
        Files.writeString(folder.resolve("model.xml"), MODEL);
        Files.writeString(folder.resolve("conditions.tsv"), "conditionId\tdose\nrest\t1\nlow\t2\nhigh\t5\n");
        Files.writeString(folder.resolve("observables.tsv"), """
                observableId\tobservableFormula\tobservableTransformation\tnoiseFormula
                y\tobservableParameter1_y*b\tlog10\tnoiseParameter1_y
                """);
        Files.writeString(folder.resolve("parameters.tsv"), """
                parameterId\tparameterScale\tlowerBound\tupperBound\tnominalValue\testimate
                k\tlog10\t0.01\t100\t1\t1
                width\tlog10\t0.01\t100\t1\t1
                """);
        Files.writeString(folder.resolve("measurements.tsv"), """
                observableId\tpreequilibrationConditionId\tsimulationConditionId\ttime\tmeasurement\tobservableParameters\tnoiseParameters
                y\trest\tlow\t2\t1\t1\twidth
                y\trest\tlow\t50\t2\t2\twidth
                y\trest\thigh\t50\t2\t1\t0.5
                """);
        return Files.writeString(folder.resolve("problem.yaml"), """
                format_version: 1
                parameter_file: parameters.tsv
                problems:
                  - sbml_files: [model.xml]
                    condition_files: [conditions.tsv]
                    observable_files: [observables.tsv]
                    measurement_files: [measurements.tsv]
                """);
    }
}
