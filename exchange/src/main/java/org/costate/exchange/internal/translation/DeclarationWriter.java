package org.costate.exchange.internal.translation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.costate.exchange.internal.math.MathTerm;
import org.costate.exchange.internal.math.TermPrinter;
import org.costate.exchange.internal.sbml.SbmlModel.Formula;
import org.costate.exchange.internal.translation.Sheet.Section;
import org.costate.exchange.internal.translation.Variable.Role;

/** Writes the statements that declare variables: constants, definitions, initial values and rates. */
final class DeclarationWriter {
    private final Sheet sheet;
    private final StartValues start;
    private final TermPrinter printer;
    private final Set<String> declared;
    private final Predicate<String> isRead;

    /**
     * Creates the writer.
     *
     * @param declared the ids that other statements declare, perhaps as unknowns
     */
    DeclarationWriter(
            Sheet sheet, StartValues start, TermPrinter printer, Set<String> declared, Predicate<String> isRead) {
        this.sheet = sheet;
        this.start = start;
        this.printer = printer;
        this.declared = declared;
        this.isRead = isRead;
    }

    void write(List<Variable> variables) {
        Map<String, MathTerm> initial = new HashMap<>();
        for (Variable variable : variables) {
            Formula formula = variable.formula;
            if (declared.contains(variable.id)) {
                continue;
            } else if (formula == null && (variable.role == Role.STATE || isRead.test(variable.id))) {
                throw variable.lacksValue();
            } else if (formula != null && variable.role == Role.DEFINITION) {
                sheet.add(
                        Section.DEFINITIONS,
                        name(variable.id) + " = " + dynamic(formula),
                        variable.note,
                        formula.origin());
            } else if (formula != null) {
                initial.put(variable.id, formula.origin().placing(() -> start.of(formula.term())));
            }
            if (variable.rate != null) {
                sheet.add(
                        Section.EQUATIONS,
                        name(variable.id) + "' = " + dynamic(variable.rate),
                        "",
                        variable.rate.origin());
            }
        }
        List<StartValues.Named> named = start.takeNamed();
        named.forEach(value -> initial.put(value.id(), value.formula().term()));
        Set<String> unknown = Dependents.of(initial, Dependents.naming(declared::contains));
        named.forEach(value -> writeNamed(value, unknown));
        variables.stream()
                .filter(variable -> initial.containsKey(variable.id))
                .forEach(variable -> writeInitial(variable, Objects.requireNonNull(initial.get(variable.id)), unknown));
    }

    private void writeNamed(StartValues.Named value, Set<String> unknown) {
        String head = value.argument() == null
                ? fixed(value.id(), unknown)
                : "function " + value.id() + "(" + value.argument() + ")";
        sheet.add(
                Section.INITIAL_VALUES,
                head + " = " + printer.number(value.formula().term()),
                "",
                value.formula().origin());
    }

    private void writeInitial(Variable variable, MathTerm value, Set<String> unknown) {
        String id = variable.id;
        String statement =
                switch (variable.role) {
                    case STATE ->
                        name(id) + "(" + printer.number(start.instant()) + ") = "
                                + printer.number(start.nameOf(id).orElse(value));
                    case ALGEBRAIC -> "algebraic " + name(id) + " = " + printer.number(value);
                    case CONSTANT, DEFINITION -> fixed(id, unknown) + " = " + printer.number(value);
                };
        sheet.add(
                variable.role == Role.CONSTANT ? Section.CONSTANTS : Section.INITIAL_VALUES,
                statement,
                variable.note,
                Objects.requireNonNull(variable.formula).origin());
    }

    /** A constant may not depend on an unknown, and a definition cannot be set. */
    private String fixed(String id, Set<String> unknown) {
        return (unknown.contains(id) ? "" : "constant ") + name(id);
    }

    private String name(String id) {
        return printer.number(MathTerm.name(id));
    }

    private String dynamic(Formula formula) {
        return formula.origin().placing(() -> printer.number(start.withHistory(formula.term())));
    }
}
