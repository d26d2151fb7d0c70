package org.costate.exchange.internal.translation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.costate.exchange.internal.math.MathTerm;
import org.costate.exchange.internal.math.MathTerm.Kind;
import org.costate.exchange.internal.math.UnplacedException;
import org.costate.exchange.internal.sbml.SbmlModel;
import org.costate.exchange.internal.sbml.SbmlModel.Formula;
import org.costate.exchange.internal.sbml.SbmlModel.Lambda;
import org.costate.exchange.internal.sbml.SbmlModel.Participant;
import org.costate.exchange.internal.sbml.SbmlModel.Reaction;
import org.costate.exchange.internal.sbml.SbmlModel.Species;
import org.costate.exchange.internal.translation.Variable.Role;
import org.jspecify.annotations.Nullable;

/**
 * Checks the ids in formulas, and replaces what the language lacks: {@code rateOf} by a definition, and a call by the
 * function's body where that reads more than the values of its arguments.
 */
final class TermExpansion {
    private static final int DEEPEST = 1000;
    private static final int MOST_WORK = 20_000_000;

    private final SbmlModel model;
    private final VariableTable variables;
    private final NameTable names;
    private final Set<String> inlined;
    private final Map<String, String> rates = new HashMap<>();
    private final Deque<Variable> waiting = new ArrayDeque<>();
    private final Set<String> read = new HashSet<>();
    private final boolean hasDelay;
    private int work;

    TermExpansion(SbmlModel model, VariableTable variables, NameTable names) {
        this.model = model;
        this.variables = variables;
        this.names = names;
        Map<String, MathTerm> bodies = new HashMap<>();
        // A function with no argument or no body cannot be written, so it counts as one that reads the time.
        model.functions()
                .forEach((id, function) -> bodies.put(
                        id,
                        function.body() == null || function.arguments().isEmpty()
                                ? MathTerm.TIME
                                : function.bodyWithoutArguments()));
        inlined = Dependents.of(
                bodies,
                part -> part.kind() == Kind.NAME
                        || part.equals(MathTerm.TIME)
                        || part.is(Kind.BUILT_IN, "rateOf")
                        || part.is(Kind.BUILT_IN, "delay"));
        hasDelay = Stream.concat(model.formulas().map(Formula::term), bodies.values().stream())
                .flatMap(MathTerm::parts)
                .anyMatch(part -> part.is(Kind.BUILT_IN, "delay"));
        waiting.addAll(variables.all().values());
        expandVariables();
        // This finds every id that is read and every rate that is needed, before anything is written.
        model.formulas().forEach(formula -> formula.origin().placing(() -> of(formula.term())));
    }

    boolean isInlined(String function) {
        return inlined.contains(function);
    }

    /** Tells whether any formula so far has read an id. */
    boolean isRead(String id) {
        return read.contains(id);
    }

    /** Expands a formula that belongs to no variable. */
    MathTerm of(MathTerm term) {
        MathTerm expanded = expand(term, 0);
        expandVariables();
        return expanded;
    }

    private void expandVariables() {
        while (!waiting.isEmpty()) {
            Variable variable = waiting.remove();
            variable.formula = expand(variable.formula);
            variable.initial = expand(variable.initial);
            variable.rate = expand(variable.rate);
        }
    }

    private @Nullable Formula expand(@Nullable Formula formula) {
        return formula == null
                ? null
                : new Formula(formula.origin().placing(() -> expand(formula.term(), 0)), formula.origin());
    }

    private MathTerm expand(MathTerm term, int depth) {
        if (depth > DEEPEST || ++work > MOST_WORK) {
            throw new UnplacedException("with its functions expanded, this is too large; check that none calls itself");
        } else if (term.kind() == Kind.NAME) {
            read.add(variables.get(term.text()).id);
        } else if (term.is(Kind.BUILT_IN, "rateOf")) {
            return rateOf(term.operands().get(0));
        } else if (term.kind() == Kind.CALL
                && (!model.functions().containsKey(term.text()) || inlined.contains(term.text()))) {
            return expand(body(term), depth + 1);
        }
        return term.mapOperands(operand -> expand(operand, depth + 1));
    }

    private MathTerm body(MathTerm call) {
        Lambda function = model.functions().get(call.text());
        if (function == null || function.body() == null) {
            throw new UnplacedException("the model defines no function `" + call.text() + "`; add its definition");
        } else if (function.arguments().size() != call.operands().size()) {
            throw new UnplacedException(
                    "`" + call.text() + "` has " + call.operands().size() + " arguments here; give it "
                            + function.arguments().size());
        }
        Map<String, MathTerm> arguments = new HashMap<>();
        for (int i = 0; i < call.operands().size(); i++) {
            arguments.put(function.arguments().get(i), call.operands().get(i));
        }
        return function.body().substitute(arguments);
    }

    private MathTerm rateOf(MathTerm target) {
        if (target.kind() != Kind.NAME) {
            throw new UnplacedException(
                    "rateOf takes an id, and has a formula; give that formula's derivative instead");
        }
        Variable variable = variables.get(target.text());
        if (variable.role == Role.CONSTANT) {
            return MathTerm.ZERO;
        }
        String id = rates.get(variable.id);
        if (id == null) {
            id = names.fresh(variable.id + "_rate");
            rates.put(variable.id, id);
            Variable rate = variables.add(id, Role.DEFINITION, "", variable.origin);
            Formula formula = derivative(variable);
            rate.formula = formula;
            if (hasDelay) {
                // Nothing moves before the start.
                MathTerm before = MathTerm.operator("<", MathTerm.TIME, MathTerm.ZERO);
                rate.initial =
                        new Formula(MathTerm.builtIn("if", before, MathTerm.ZERO, formula.term()), formula.origin());
            }
            waiting.add(rate);
        }
        return MathTerm.name(id);
    }

    private Formula derivative(Variable variable) {
        String id = variable.id;
        if (variable.rate != null) {
            return variable.rate;
        } else if (!variables.kept(id).equals(id)) {
            MathTerm dilution = MathTerm.name(id).times(MathTerm.builtIn("rateOf", variables.size(id)));
            return new Formula(production(id).minus(dilution).over(variables.size(id)), variable.origin);
        } else if (variable.role != Role.STATE) {
            throw new UnplacedException(
                    "rateOf needs the rate of `" + id
                            + "`, which an assignment or algebraic rule sets; SBML does not allow that, so give it a rate rule");
        }
        return new Formula(production(id).over(variables.size(id)), variable.origin);
    }

    /** Returns the amount of a species that all reactions make in unit time. */
    private MathTerm production(String id) {
        Optional<Species> species = variables.species(id).filter(found -> !found.boundary());
        List<MathTerm> terms = new ArrayList<>();
        for (Reaction reaction : model.reactions()) {
            if (species.isPresent() && reaction.rate() != null) {
                flows(id, reaction.reactants(), reaction).map(MathTerm::negated).forEach(terms::add);
                flows(id, reaction.products(), reaction).forEach(terms::add);
            }
        }
        return MathTerm.sum(terms).times(species.map(Species::conversion).orElse(MathTerm.ONE));
    }

    private static Stream<MathTerm> flows(String id, List<Participant> side, Reaction reaction) {
        return side.stream()
                .filter(participant -> participant.species().equals(id))
                .map(participant -> participant.stoichiometry().times(MathTerm.name(reaction.id())));
    }
}
