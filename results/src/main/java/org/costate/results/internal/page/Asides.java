package org.costate.results.internal.page;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.core.Parameter;
import org.costate.core.Warning;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.kalman.ForwardingSource;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.costate.thermal.internal.FittedNetwork;

/**
 * The parameters that may end at a bound, or be left open, with no harm to what a fit found. Warnings that concern only
 * them stand beside the table of parameters, and not in the verdict.
 */
record Asides(Set<String> parameters, List<Warning> warnings) {
    /** For a building whose reports are determined, all parameters are such. Elsewhere, a noise that the data does not need is. */
    static Asides of(Fit fit) {
        boolean settled = FittedNetwork.behind(fit)
                .filter(network -> fit.converged()
                        && fit.isDiagnosed()
                        && network.undeterminedReports().isEmpty())
                .isPresent();
        Set<String> harmless = settled ? fit.values().keySet() : unneededNoises(fit);
        Predicate<Predicate<Estimate>> onlyHarmless = test -> !harmless.isEmpty()
                && fit.parameters().stream().filter(test).map(Estimate::name).allMatch(harmless::contains);
        return new Asides(
                harmless,
                fit.warnings().stream()
                        .filter(warning -> switch (warning.code()) {
                            case "at-bound" -> onlyHarmless.test(Estimate::atBound);
                            case "not-identifiable" -> onlyHarmless.test(estimate -> !estimate.identifiable());
                            case "poorly-determined" -> settled;
                            default -> false;
                        })
                        .toList());
    }

    private static Set<String> unneededNoises(Fit fit) {
        Set<String> noises = ForwardingSource.find(
                        Formulation.behind(fit.problem()).source(), ModelResidualSource.class)
                .map(source -> noises(source.plans().get(0).definition()))
                .orElse(Set.of());
        return fit.problem().unknowns().stream()
                .filter(unknown -> noises.contains(unknown.name().split("@", 2)[0]))
                .filter(unknown -> {
                    Estimate estimate = fit.estimate(unknown.name());
                    return estimate.atBound()
                            && estimate.value() - unknown.lower() < unknown.upper() - estimate.value();
                })
                .map(Parameter::name)
                .collect(Collectors.toSet());
    }

    /** Returns the parameters that only the process noise reads. */
    private static Set<String> noises(ModelDefinition model) {
        Tape noise = model.equations().processNoise();
        return IntStream.range(0, model.slots().size())
                .filter(slot -> noise.reads(Port.PARAMETER, slot)
                        && model.tapes().stream()
                                .allMatch(tape -> tape.equals(noise) || !tape.reads(Port.PARAMETER, slot)))
                .mapToObj(slot -> model.slots().get(slot).name())
                .collect(Collectors.toSet());
    }
}
