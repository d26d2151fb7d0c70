package org.costate.exchange.internal.math;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.costate.exchange.internal.math.MathTerm.Kind;

/** Prints terms in the model language, with no more brackets than keep their order of evaluation. */
public final class TermPrinter {
    private static final int OR = 1;
    private static final int AND = 2;
    private static final int NOT = 3;
    private static final int COMPARISON = 4;
    private static final int SUM = 5;
    private static final int PRODUCT = 6;
    private static final int POWER = 7;
    private static final int ATOM = 8;

    private final UnaryOperator<String> names;

    /** Takes what gives each id its name in the text. */
    public TermPrinter(UnaryOperator<String> names) {
        this.names = names;
    }

    public String number(MathTerm term) {
        return print(term, OR);
    }

    /** Prints a term where the language wants a condition. A number counts as true unless it is 0. */
    public String condition(MathTerm term) {
        return print(asCondition(term), OR);
    }

    /** Prints a term so that a product may follow it, or a sum stand around it. */
    public String factor(MathTerm term) {
        return print(term, PRODUCT);
    }

    static MathTerm asCondition(MathTerm term) {
        return strength(term) <= COMPARISON ? term : MathTerm.operator("!=", term, MathTerm.ZERO);
    }

    private static int strength(MathTerm term) {
        if (term.kind() != Kind.OPERATOR) {
            return ATOM;
        }
        return switch (term.text()) {
            case "or" -> OR;
            case "and" -> AND;
            case "not" -> NOT;
            case "+", "-" -> SUM;
            case "*", "/" -> isSigned(term.operands().get(0)) ? SUM : PRODUCT;
            case "^" -> POWER;
            default -> COMPARISON;
        };
    }

    /** A product that begins with a sign is as weak as a sum. */
    private static boolean isSigned(MathTerm factor) {
        MathTerm first = factor;
        while (first.is(Kind.OPERATOR, "*") || first.is(Kind.OPERATOR, "/")) {
            first = first.operands().get(0);
        }
        return first.is(Kind.OPERATOR, "-") && first.operands().size() == 1;
    }

    private String print(MathTerm term, int weakest) {
        String text =
                switch (term.kind()) {
                    case LITERAL -> term.text();
                    case NAME -> names.apply(term.text());
                    case OPERATOR -> operation(term);
                    case BUILT_IN -> call(term.text(), term);
                    case CALL -> call(names.apply(term.text()), term);
                };
        return strength(term) < weakest ? "(" + text + ")" : text;
    }

    private String operation(MathTerm term) {
        List<MathTerm> operands = term.operands();
        String symbol = term.text();
        if (operands.size() == 1) {
            return symbol.equals("not")
                    ? "not " + print(asCondition(operands.get(0)), ATOM)
                    : "-" + print(operands.get(0), PRODUCT);
        }
        int level = symbol.equals("*") || symbol.equals("/") ? PRODUCT : strength(term);
        StringBuilder text = new StringBuilder();
        for (MathTerm operand : operands) {
            if (text.isEmpty()) {
                boolean chains = level != POWER && level != COMPARISON;
                int weakest = level == PRODUCT && isSigned(operand) ? SUM : chains ? level : level + 1;
                text.append(print(level <= AND ? asCondition(operand) : operand, weakest));
            } else if (symbol.equals("+")
                    && operand.is(Kind.OPERATOR, "-")
                    && operand.operands().size() == 1) {
                text.append(" - ").append(print(operand.operands().get(0), PRODUCT));
            } else {
                text.append(level >= PRODUCT ? symbol : " " + symbol + " ");
                text.append(print(level <= AND ? asCondition(operand) : operand, level + 1));
            }
        }
        return text.toString();
    }

    private String call(String function, MathTerm term) {
        List<String> arguments = new ArrayList<>();
        for (MathTerm operand : term.operands()) {
            arguments.add(arguments.isEmpty() && term.is(Kind.BUILT_IN, "if") ? condition(operand) : number(operand));
        }
        return function + "(" + String.join(", ", arguments) + ")";
    }
}
