package org.costate.exchange.internal.translation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.exchange.internal.math.MathTerm;
import org.costate.exchange.internal.math.MathTerm.Kind;
import org.costate.exchange.internal.sbml.SbmlModel.Participant;
import org.costate.exchange.internal.sbml.SbmlModel.Reaction;

/** Writes a reaction. Its rate in SBML is an amount in unit time, which each species takes in its own measure. */
final class ReactionWriter {
    private final VariableTable variables;
    private final Roles roles;

    ReactionWriter(VariableTable variables, Roles roles) {
        this.variables = variables;
        this.roles = roles;
    }

    /**
     * Returns the statement, unless the reaction changes nothing.
     *
     * @param factor prints a term as a factor of a product
     * @param number prints a term
     */
    Optional<String> statement(
            Reaction reaction, MathTerm rate, Function<MathTerm, String> factor, Function<MathTerm, String> number) {
        Set<MathTerm> sizes = changed(reaction.participants().toList())
                .map(participant -> variables.keptSize(participant.species()))
                .collect(Collectors.toSet());
        if (sizes.isEmpty()) {
            return Optional.empty();
        }
        boolean shared = sizes.size() == 1;
        Function<List<Participant>, String> side = participants -> changed(participants)
                .map(participant -> factor.apply(term(participant, shared)))
                .collect(Collectors.joining(" + "));
        String equation = side.apply(reaction.reactants())
                + (reaction.reversible() ? " <-> " : " -> ")
                + side.apply(reaction.products());
        MathTerm size = sizes.iterator().next();
        return Optional.of(equation.strip() + ": "
                + number.apply(shared ? without(rate, size).orElse(rate.over(size)) : rate));
    }

    private Stream<Participant> changed(List<Participant> side) {
        return side.stream()
                .filter(participant -> !roles.species(participant.species()).boundary());
    }

    private MathTerm term(Participant participant, boolean sizeInRate) {
        String id = participant.species();
        MathTerm coefficient =
                participant.stoichiometry().times(roles.species(id).conversion());
        return (sizeInRate ? coefficient : coefficient.over(variables.keptSize(id)))
                .times(MathTerm.name(variables.kept(id)));
    }

    /** Takes a factor out of a product, since most kinetic laws are written as a size times a rate of concentration. */
    private static Optional<MathTerm> without(MathTerm term, MathTerm factor) {
        if (term.equals(factor)) {
            return Optional.of(MathTerm.ONE);
        } else if (term.is(Kind.OPERATOR, "/")) {
            return without(term.operands().get(0), factor)
                    .map(top -> top.over(term.operands().get(1)));
        }
        for (int i = 0; term.is(Kind.OPERATOR, "*") && i < term.operands().size(); i++) {
            Optional<MathTerm> rest = without(term.operands().get(i), factor);
            if (rest.isPresent()) {
                List<MathTerm> factors = new ArrayList<>(term.operands());
                factors.set(i, rest.get());
                return Optional.of(MathTerm.product(factors));
            }
        }
        return Optional.empty();
    }
}
