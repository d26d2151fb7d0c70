package org.costate.language.internal.elaboration;

import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.costate.core.internal.model.ModelText;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Mistakes;
import org.costate.language.internal.syntax.Program;
import org.costate.language.internal.syntax.Statement;
import org.costate.language.internal.syntax.StatementKind;

/**
 * The curves that an outside program computes. Each observed name is declared as an unknown function with a knot at every
 * measured abscissa. A calibration sets those knots from the program's table, and so has every noise model of a fit.
 */
final class ProgramCurves {
    private static final Set<StatementKind> ALLOWED = EnumSet.of(
            StatementKind.PARAMETER,
            StatementKind.CONSTANT,
            StatementKind.INPUT,
            StatementKind.FUNCTION,
            StatementKind.TABLE,
            StatementKind.DEFINITION,
            StatementKind.OBSERVATION,
            StatementKind.REPORT);

    private ProgramCurves() {}

    /** Returns the statements to add to a model's text, or throws the mistakes of one that is no program's. */
    static String declarations(ModelText text) {
        Mistakes mistakes = new Mistakes(text);
        Program parsed = Program.parse(text.text(), mistakes);
        Set<String> declared = parsed.statements().stream()
                .filter(statement -> statement.kind().declares() && statement.kind() != StatementKind.REPORT)
                .map(statement -> statement.target().name())
                .collect(Collectors.toSet());
        parsed.statements().forEach(statement -> mistakes.attempt(() -> check(statement, declared)));
        mistakes.throwIfAny();
        return parsed.ofKind(StatementKind.OBSERVATION).stream()
                .map(statement -> "\nparameter " + statement.target().name() + "(t): per experiment")
                .distinct()
                .collect(Collectors.joining());
    }

    private static void check(Statement statement, Set<String> declared) {
        if (!ALLOWED.contains(statement.kind())) {
            throw new Mistake(
                    statement.at(),
                    "the model of an outside program cannot have "
                            + statement.kind().description() + ", since the program does the computing; remove it");
        }
        if (statement.kind() == StatementKind.OBSERVATION
                && (statement.formula() != null
                        || !statement.target().indices().isEmpty()
                        || declared.contains(statement.target().name()))) {
            throw new Mistake(
                    statement.at(),
                    "here `observe` names a column of the program's table; give it no formula and no index, and"
                            + " declare nothing else of that name");
        }
    }
}
