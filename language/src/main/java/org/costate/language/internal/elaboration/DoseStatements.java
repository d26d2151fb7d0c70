package org.costate.language.internal.elaboration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.internal.model.Dose;
import org.costate.language.internal.elaboration.Use.Place;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Statement;
import org.costate.language.internal.syntax.Statement.Clause;
import org.costate.language.internal.syntax.Token;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;

/** Reads {@code dose}. Each gets a hidden state, after the user's, that holds the rate of its running infusions. */
final class DoseStatements {
    private final Evaluator evaluator;
    private final Graph graph;
    private final List<Symbol> states;
    private final List<Unlinked> doses = new ArrayList<>();

    private record Unlinked(String column, int state, int compartment, int lag, int fraction, int duration, int line) {}

    DoseStatements(Evaluator evaluator, List<Symbol> states) {
        this.evaluator = evaluator;
        this.states = states;
        graph = evaluator.graph();
    }

    void add(Statement statement, Scope scope) {
        evaluator.symbols().countElement(statement.at());
        int state =
                evaluator.changedState(statement.option("into").orElseThrow().subject(), scope, "take a dose");
        int lag = option(statement, "lag", scope, true);
        int fraction = option(statement, "fraction", scope, true);
        doses.add(new Unlinked(
                evaluator.nameOf(statement.target(), scope),
                state,
                statement
                        .option("compartment")
                        .map(option -> compartment(option, scope))
                        .orElse(0),
                lag < 0 ? graph.zero() : lag,
                fraction < 0 ? graph.one() : fraction,
                option(statement, "duration", scope, false),
                statement.at().line()));
    }

    private int option(Statement statement, String name, Scope scope, boolean zeroAllowed) {
        Token at = statement.option(name).map(Clause::at).orElse(statement.at());
        return evaluator.requireSign(
                evaluator.option(statement, name, scope, Place.DOSE), zeroAllowed, at, "the " + name + " of this dose");
    }

    private int compartment(Clause option, Scope scope) {
        int compartment = evaluator.integer(option.argument(0), scope);
        if (compartment < 1) {
            throw new Mistake(
                    option.at(),
                    "compartments are numbered from 1; give the CMT of the rows, or leave this out to take all");
        }
        return compartment;
    }

    /** Returns the states that take a dose. */
    IntStream dosed() {
        return doses.stream().mapToInt(Unlinked::state);
    }

    /** Returns the rates with the infusions added, followed by those of the hidden states. */
    int[] withInfusions(int[] rates) {
        int[] all = Arrays.copyOf(rates, rates.length + doses.size());
        for (int dose = 0; dose < doses.size(); dose++) {
            int state = doses.get(dose).state();
            graph.setLine(doses.get(dose).line());
            all[state] = graph.add(all[state], graph.load(Port.STATE, rates.length + dose));
            all[rates.length + dose] = graph.zero();
        }
        return all;
    }

    List<Dose> define(Linker linker) {
        List<Dose> defined = new ArrayList<>();
        for (Unlinked dose : doses) {
            defined.add(new Dose(
                    dose.column(),
                    dose.state(),
                    states.size() + defined.size(),
                    dose.compartment(),
                    linker.tape(dose.lag()),
                    linker.tape(dose.fraction()),
                    linker.optional(dose.duration()),
                    dose.line()));
        }
        return defined;
    }
}
