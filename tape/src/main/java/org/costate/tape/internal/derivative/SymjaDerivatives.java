package org.costate.tape.internal.derivative;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.costate.tape.internal.graph.Operation;
import org.matheclipse.core.basic.Config;
import org.matheclipse.core.eval.EvalEngine;
import org.matheclipse.core.expression.F;
import org.matheclipse.core.expression.S;
import org.matheclipse.core.interfaces.IAST;
import org.matheclipse.core.interfaces.IExpr;
import org.matheclipse.core.interfaces.IRational;
import org.matheclipse.core.interfaces.ISymbol;

/** The only class that touches Symja, which takes over a second to start: it is loaded when a shape is new. */
final class SymjaDerivatives {
    private static final Map<Operation, ISymbol> FUNCTIONS = new EnumMap<>(Operation.class);
    /** Functions that Symja's results use and the model language lacks, with those that they are one over. */
    private static final Map<ISymbol, Operation> RECIPROCALS = new HashMap<>();

    static {
        silenceLogging();
        // Integration rules are not needed, and would load on a thread of their own.
        Config.JAS_NO_THREADS = true;
        F.initSymbols();
        FUNCTIONS.putAll(Map.of(
                Operation.LOG, S.Log,
                Operation.SIN, S.Sin,
                Operation.COS, S.Cos,
                Operation.TAN, S.Tan,
                Operation.ASIN, S.ArcSin,
                Operation.ACOS, S.ArcCos,
                Operation.ATAN, S.ArcTan,
                Operation.SINH, S.Sinh,
                Operation.COSH, S.Cosh,
                Operation.TANH, S.Tanh));
        RECIPROCALS.putAll(Map.of(
                S.Sec, Operation.COS,
                S.Csc, Operation.SIN,
                S.Cot, Operation.TAN,
                S.Sech, Operation.COSH,
                S.Csch, Operation.SINH,
                S.Coth, Operation.TANH));
    }

    private final List<ISymbol> placeholders = new ArrayList<>();

    private SymjaDerivatives() {}

    /** Symja's logging libraries complain on standard error in a program that has no back end for them. */
    private static void silenceLogging() {
        setUnlessProvided(
                "org.apache.logging.log4j.spi.Provider",
                "log4j2.loggerContextFactory",
                "org.apache.logging.log4j.simple.SimpleLoggerContextFactory");
        setUnlessProvided("org.slf4j.spi.SLF4JServiceProvider", "slf4j.internal.verbosity", "ERROR");
    }

    private static void setUnlessProvided(String service, String property, String value) {
        if (System.getProperty(property) == null
                && SymjaDerivatives.class.getResource("/META-INF/services/" + service) == null) {
            System.setProperty(property, value);
        }
    }

    /** Returns the derivative of a shape with respect to each of its placeholders. */
    static synchronized List<Term> of(Term shape) {
        SymjaDerivatives translation = new SymjaDerivatives();
        IExpr formula = translation.toSymja(shape);
        EvalEngine engine = EvalEngine.get();
        List<Term> derivatives = new ArrayList<>();
        for (ISymbol placeholder : translation.placeholders) {
            derivatives.add(translation.toTerm(engine.evaluate(F.D(formula, placeholder))));
        }
        return derivatives;
    }

    private IExpr toSymja(Term term) {
        if (term.is(Term.PLACEHOLDER)) {
            // Each stands once, in order, so Symja has nothing to cancel.
            placeholders.add(F.Dummy("v" + term.number()));
            return placeholders.get(term.number());
        }
        IExpr a = toSymja(term.arguments().get(0));
        IExpr b = term.arguments().size() > 1 ? toSymja(term.arguments().get(1)) : a;
        Operation operation = Operation.valueOf(term.head());
        return switch (operation) {
            case ADD -> F.Plus(a, b);
            case SUBTRACT -> F.Subtract(a, b);
            case MULTIPLY -> F.Times(a, b);
            case DIVIDE -> F.Times(a, F.Power(b, F.CN1));
            case NEGATE -> F.Times(F.CN1, a);
            case EXP -> F.Power(S.E, a);
            case SQRT -> F.Power(a, F.C1D2);
            case LOG10 -> F.Times(F.Log(a), F.Power(F.Log(F.C10), F.CN1));
            case ATAN2 -> F.ArcTan(b, a);
            default -> F.unaryAST1(Objects.requireNonNull(FUNCTIONS.get(operation)), a);
        };
    }

    private Term toTerm(IExpr formula) {
        if (formula instanceof ISymbol symbol && placeholders.contains(symbol)) {
            return Term.placeholder(placeholders.indexOf(symbol));
        }
        if (formula instanceof IRational number) {
            Term numerator = Term.integer(number.numerator().toInt());
            return number.isInteger()
                    ? numerator
                    : Term.of(
                            Operation.DIVIDE,
                            numerator,
                            Term.integer(number.denominator().toInt()));
        }
        if (formula.isPower()) {
            return power(formula.base(), formula.exponent());
        }
        if (formula instanceof IAST call) {
            List<Term> arguments = new ArrayList<>();
            for (int i = 1; i < call.size(); i++) {
                arguments.add(toTerm(call.get(i)));
            }
            return call(call, arguments);
        }
        throw new IllegalStateException("unexpected result from Symja: " + formula);
    }

    private Term power(IExpr base, IExpr exponent) {
        if (base.isE()) {
            // Symja joins exp(a)*exp(b). Apart, both are already computed for the value.
            return exponent instanceof IAST sum && sum.isPlus()
                    ? Term.of(
                            Term.PRODUCT,
                            IntStream.range(1, sum.size())
                                    .mapToObj(i -> power(base, sum.get(i)))
                                    .toList())
                    : Term.of(Operation.EXP, toTerm(exponent));
        }
        if (exponent instanceof IRational half && half.denominator().toInt() == 2) {
            return Term.of(
                    Operation.POWER,
                    Term.of(Operation.SQRT, toTerm(base)),
                    Term.integer(half.numerator().toInt()));
        }
        return Term.of(Operation.POWER, toTerm(base), toTerm(exponent));
    }

    private static Term call(IAST call, List<Term> arguments) {
        if (call.isPlus() || call.isTimes()) {
            return Term.of(call.isPlus() ? Term.SUM : Term.PRODUCT, arguments);
        }
        if (call.head().equals(S.ArcTan) && arguments.size() == 2) {
            return Term.of(Operation.ATAN2, arguments.get(1), arguments.get(0));
        }
        Operation reciprocal = RECIPROCALS.get(call.topHead());
        if (reciprocal != null) {
            return Term.of(Operation.POWER, Term.of(reciprocal, arguments.get(0)), Term.integer(-1));
        }
        return FUNCTIONS.entrySet().stream()
                .filter(function -> function.getValue().equals(call.head()))
                .map(function -> Term.of(function.getKey(), arguments.get(0)))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("unexpected result from Symja: " + call));
    }
}
