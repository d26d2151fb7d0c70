package org.costate.tape.internal.derivative;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.costate.tape.internal.graph.Operation;
import org.matheclipse.core.basic.Config;
import org.matheclipse.core.eval.EvalEngine;
import org.matheclipse.core.expression.F;
import org.matheclipse.core.expression.S;
import org.matheclipse.core.interfaces.IAST;
import org.matheclipse.core.interfaces.IExpr;
import org.matheclipse.core.interfaces.IRational;

/**
 * Has Symja differentiate the {@link Operation#formula} of each operation. This is the only class that touches Symja,
 * and only the build runs it; see {@link DerivativeRules}.
 */
public final class SymjaDerivatives {
    private final EvalEngine engine = new EvalEngine(true);
    private final List<IExpr> operands = List.of(engine.parse("a"), engine.parse("b"));

    /** The functions that may stand in a derivative, each by its call without the last argument. */
    private final Map<IExpr, Operation> functions = new HashMap<>();

    /** Functions that Symja's results use and tapes lack, with those that they are one over. */
    private final Map<IExpr, Operation> reciprocals = Map.of(
            S.Sec, Operation.COS,
            S.Csc, Operation.SIN,
            S.Cot, Operation.TAN,
            S.Sech, Operation.COSH,
            S.Csch, Operation.SINH,
            S.Coth, Operation.TANH);

    private SymjaDerivatives() {
        EvalEngine.set(engine);
        for (Operation operation : Operation.values()) {
            if (operation.arity() == 1 && operation.formula().matches("\\w+\\((\\d+, )?a\\)")) {
                functions.put(((IAST) engine.parse(operation.formula())).most(), operation);
            }
        }
    }

    /** Writes the rules among the compiled classes, whose folder is the only argument. */
    public static void main(String[] arguments) throws IOException {
        Path folder =
                Path.of(arguments[0], SymjaDerivatives.class.getPackageName().split("\\.", -1));
        Files.writeString(
                Files.createDirectories(folder).resolve(DerivativeRules.RESOURCE),
                rules().entrySet().stream()
                        .map(rule -> rule.getKey() + "\t" + String.join("\t", rule.getValue()) + "\n")
                        .collect(Collectors.joining()));
    }

    /** Returns, for the name of each operation that has a formula, its derivative in each operand, as text. */
    private static Map<String, List<String>> rules() {
        // Integration rules are not needed, and would load on a thread of their own.
        Config.JAS_NO_THREADS = true;
        F.initSymbols();
        SymjaDerivatives symja = new SymjaDerivatives();
        Map<String, List<String>> rules = new TreeMap<>();
        for (Operation operation : Operation.values()) {
            if (!operation.formula().isEmpty()) {
                symja.differentiate(operation).ifPresent(rule -> rules.put(operation.name(), rule));
            }
        }
        return rules;
    }

    /**
     * Returns nothing if a derivative needs a function that tapes lack. The derivatives of some functions, such as
     * gamma, lead to ever new ones, and the last that tapes have can only be evaluated.
     */
    private Optional<List<String>> differentiate(Operation operation) {
        IExpr formula = engine.parse(operation.formula());
        try {
            return Optional.of(operands.subList(0, operation.arity()).stream()
                    .map(operand ->
                            toTerm(engine.evaluate(F.D(formula, operand))).toString())
                    .toList());
        } catch (UnsupportedOperationException lacking) {
            return Optional.empty();
        }
    }

    private Term toTerm(IExpr formula) {
        if (operands.contains(formula)) {
            return Term.leaf(Term.OPERAND, operands.indexOf(formula));
        }
        if (formula.isPi()) {
            return Term.leaf(Term.PI, 0);
        }
        if (formula instanceof IRational number) {
            Term numerator = Term.leaf(Term.INTEGER, number.numerator().toInt());
            return number.isInteger() ? numerator : Term.of(Operation.DIVIDE, numerator, toTerm(number.denominator()));
        }
        if (formula.isPower() && formula.base().isE()) {
            return Term.of(Operation.EXP, toTerm(formula.exponent()));
        }
        if (formula.isPower() && formula.exponent().times(F.C2).isInteger()) {
            return power(formula.base(), formula.exponent().times(F.C2).toIntDefault());
        }
        if (formula instanceof IAST call) {
            return call(call);
        }
        throw unexpected(formula);
    }

    /**
     * Raises a base to half a whole number. A sum of two squares would overflow long before its root does, and a
     * difference of two would cancel, so neither is computed as written.
     */
    private Term power(IExpr base, int halves) {
        if (base.isPlus() && base.argSize() == 2) {
            boolean ordered = root(base.first()).isPresent();
            Optional<Term> first = root(ordered ? base.first() : base.second());
            IExpr other = ordered ? base.second() : base.first();
            Optional<Term> added = root(other);
            Optional<Term> subtracted = root(engine.evaluate(other.negate()));
            if (first.isPresent() && added.isPresent()) {
                return Term.of(Operation.HYPOT, first.get(), added.get()).power(halves);
            }
            if (first.isPresent() && subtracted.isPresent()) {
                return Term.of(
                        Term.PRODUCT,
                        List.of(
                                power(Term.of(Operation.SUBTRACT, first.get(), subtracted.get()), halves),
                                power(Term.of(Operation.ADD, first.get(), subtracted.get()), halves)));
            }
        }
        return power(toTerm(base), halves);
    }

    private static Term power(Term base, int halves) {
        return halves % 2 == 0
                ? base.power(halves / 2)
                : Term.of(Operation.SQRT, base).power(halves);
    }

    /** Returns what a formula is the square of, if it is written as one. */
    private Optional<Term> root(IExpr square) {
        if (square.isOne()) {
            return Optional.of(toTerm(square));
        }
        return square.isPower() && square.exponent().equals(F.C2)
                ? Optional.of(toTerm(square.base()))
                : Optional.empty();
    }

    private Term call(IAST call) {
        List<Term> arguments = new ArrayList<>();
        for (int i = 1; i < call.size(); i++) {
            arguments.add(toTerm(call.get(i)));
        }
        if (call.isPlus() || call.isTimes()) {
            return Term.of(call.isPlus() ? Term.SUM : Term.PRODUCT, arguments);
        }
        Operation function = reciprocals.getOrDefault(call.head(), functions.get(call.most()));
        if (function == null) {
            throw unexpected(call);
        }
        Term term = Term.of(function, arguments.get(arguments.size() - 1));
        return reciprocals.containsKey(call.head()) ? term.power(-1) : term;
    }

    private static UnsupportedOperationException unexpected(IExpr formula) {
        return new UnsupportedOperationException(
                "a derivative from Symja needs an operation that tapes lack: " + formula);
    }
}
