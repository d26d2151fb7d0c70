package org.costate.exchange;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.costate.core.Linearization;
import org.costate.core.Problem;
import org.costate.core.Stepping;
import org.costate.core.internal.text.TextFiles;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.Objective;
import org.costate.estimation.internal.objective.ObjectiveLinearization;
import org.costate.exchange.internal.petab.PetabProblem;
import org.costate.exchange.internal.petab.PetabProblem.Nominal;

/**
 * A PEtab problem in a folder. Its model is A' = u - k*A in the compartment V, from A = a0, with u = 0, k = 1, a0 = 2 and
 * V = 1. Tables are written with blanks between the cells, a bar between the rows, and a tilde for an empty cell.
 */
final class ProblemFolder {
    private static final String MODEL = """
            <sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2"><model>
            <listOfCompartments><compartment id="V" size="1" constant="true"/></listOfCompartments>
            <listOfSpecies><species id="A" compartment="V" hasOnlySubstanceUnits="false"/></listOfSpecies>
            <listOfParameters>
              <parameter id="u" value="0"/><parameter id="k" value="1"/><parameter id="a0" value="2"/>
              <parameter id="twice"/><parameter id="count" value="0" constant="false"/>
            </listOfParameters>
            <listOfInitialAssignments>
              <initialAssignment symbol="A"><math><ci>a0</ci></math></initialAssignment>
              <initialAssignment symbol="twice"><math><apply><times/><cn>2</cn><ci>u</ci></apply></math></initialAssignment>
            </listOfInitialAssignments>
            <listOfReactions><reaction id="R"><listOfProducts><speciesReference species="A" stoichiometry="1"/></listOfProducts>
              <kineticLaw><math><apply><times/><ci>V</ci><ci>gain</ci>
                <apply><minus/><ci>u</ci><apply><times/><ci>k</ci><ci>A</ci></apply></apply></apply></math>
              <listOfLocalParameters><localParameter id="gain" value="1"/></listOfLocalParameters></kineticLaw>
            </reaction></listOfReactions>
            </model></sbml>""".replace("<math>", "<math xmlns=\"http://www.w3.org/1998/Math/MathML\">");

    private final Path folder;

    /** Writes a problem with one measurement of A, at t = 1. */
    ProblemFolder(Path folder, int version) {
        this.folder = folder;
        file("model.xml", MODEL);
        table("observables", "observableId observableFormula noiseFormula | y A 1");
        String lists =
                "measurement_files: [measurements.tsv], observable_files: [observables.tsv], condition_files: [conditions.tsv]";
        if (version == 1) {
            file(
                    "problem.yaml",
                    "format_version: 1\nparameter_file: parameters.tsv\nproblems:\n- {sbml_files: [model.xml], " + lists
                            + "}\n");
            table(
                    "parameters",
                    "parameterId parameterScale lowerBound upperBound nominalValue estimate | k lin 0 10 1 1");
            table("conditions", "conditionId | c");
            table("measurements", "observableId simulationConditionId time measurement | y c 1 0.5");
        } else {
            file(
                    "problem.yaml",
                    "format_version: 2.0.0\nmodel_files: {m: {language: sbml, location: model.xml}}\n"
                            + (lists
                                            + ", parameter_files: [parameters.tsv], experiment_files: [experiments.tsv], mapping_files: [mapping.tsv]\n")
                                    .replace(", ", "\n"));
            table("parameters", "parameterId lowerBound upperBound nominalValue estimate | k 0 10 1 true");
            table("conditions", "conditionId targetId targetValue");
            table("experiments", "experimentId time conditionId");
            table("mapping", "petabEntityId modelEntityId");
            table("measurements", "observableId experimentId time measurement | y ~ 1 0.5");
        }
    }

    ProblemFolder table(String name, String rows) {
        return file(name + ".tsv", rows.replace(" | ", "\n").replace(' ', '\t').replace("~", "") + "\n");
    }

    ProblemFolder file(String name, String text) {
        try {
            Files.writeString(folder.resolve(name), text);
            return this;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    String text(String name) {
        return TextFiles.read(folder.resolve(name));
    }

    ProblemFolder replace(String name, String old, String replacement) {
        return file(name, text(name).replace(old, replacement));
    }

    Path yaml() {
        return folder.resolve("problem.yaml");
    }

    double[] simulation() {
        PetabProblem problem = PetabProblem.read(yaml(), Nominal.KEPT);
        return problem.simulate(problem.model(), Stepping.defaults(), EvaluationOptions.DEFAULTS)
                .values();
    }

    Objective costParts() {
        return ((ObjectiveLinearization) atStart()).objective();
    }

    Linearization atStart() {
        Problem problem = Petab.problem(yaml());
        return problem.linearize(problem.start());
    }
}
