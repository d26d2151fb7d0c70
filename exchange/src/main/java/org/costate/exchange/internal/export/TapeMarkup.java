package org.costate.exchange.internal.export;

import static org.costate.exchange.internal.export.MathMarkup.apply;
import static org.costate.exchange.internal.export.MathMarkup.name;
import static org.costate.exchange.internal.export.MathMarkup.number;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.costate.core.internal.model.ModelText;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/** Writes tapes as MathML. That is a tree, so a large part that a tape uses twice becomes a parameter with a rule. */
final class TapeMarkup {
    /** A shared part of more characters than this gets a name. It is about a product of four ids. */
    private static final int LONGEST_REPEATED = 150;

    /** Parts inside one another, far below the limits of readers. */
    private static final int DEEPEST = 40;

    private final ModelText text;
    private final SbmlDocument document;
    private final Leaves leaves;
    private final Map<Operation, String> functions = new HashMap<>();
    private final Map<String, String> named = new HashMap<>();

    /** Gives the MathML of an element of a port, which a formula on some line reads. */
    interface Leaves {
        String of(Port port, int index, int line);
    }

    TapeMarkup(ModelText text, SbmlDocument document, Leaves leaves) {
        this.text = text;
        this.document = document;
        this.leaves = leaves;
    }

    /** Returns the only result of a tape. */
    String single(Tape tape, int line) {
        return results(tape, line).get(0);
    }

    /** Returns the results of a tape. The line stands in messages for what has none of its own. */
    List<String> results(Tape tape, int line) {
        String[] markup = new String[tape.size()];
        int[] depths = new int[tape.size()];
        int[] uses = tape.useCounts();
        for (int node = 0; node < tape.size(); node++) {
            Operation operation = tape.operation(node);
            String[] operands = new String[operation.arity()];
            for (int i = 0; i < operands.length; i++) {
                operands[i] = markup[tape.operand(node, i)];
                depths[node] = Math.max(depths[node], depths[tape.operand(node, i)] + 1);
            }
            int own = tape.line(node) > 0 ? tape.line(node) : line;
            markup[node] = switch (operation) {
                case CONSTANT -> number(tape.value(node));
                case LOAD -> leaves.of(tape.port(node), tape.index(node), own);
                case SELECT -> MathMarkup.piecewise(operands[1], operands[0], operands[2]);
                default ->
                    MathMarkup.operator(operation)
                            .map(operator -> apply(operator, operands))
                            .orElseGet(() -> MathMarkup.call(name(function(operation, own)), operands));
            };
            if (depths[node] > DEEPEST || (uses[node] > 1 && markup[node].length() > LONGEST_REPEATED)) {
                markup[node] = operation.isCondition()
                        ? apply("eq", define(MathMarkup.piecewise(number(1), markup[node], number(0))), number(1))
                        : define(markup[node]);
                depths[node] = 0;
            }
        }
        return Arrays.stream(tape.results()).mapToObj(node -> markup[node]).toList();
    }

    private String define(String formula) {
        return named.computeIfAbsent(formula, ignored -> {
            String id = document.newId("part" + (named.size() + 1));
            document.addDefinition(id, id, formula);
            return name(id);
        });
    }

    private String function(Operation operation, int line) {
        return functions.computeIfAbsent(operation, ignored -> {
            String lambda = MathMarkup.lambda(operation)
                    .orElseThrow(() -> text.error(
                            line, "SBML cannot take `" + operation.spelling() + "`; write the model without it"));
            String id = document.newId(operation.spelling());
            document.add("FunctionDefinitions", SbmlDocument.element("functionDefinition", "id", id, lambda));
            return id;
        });
    }
}
