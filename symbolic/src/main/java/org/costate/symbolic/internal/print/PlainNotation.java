package org.costate.symbolic.internal.print;

import java.util.List;
import org.costate.core.internal.text.Numbers;
import org.costate.tape.internal.graph.Operation;

/** Spells formulas in the model language. */
final class PlainNotation implements Notation {
    @Override
    public String name(String name) {
        return name;
    }

    @Override
    public String indexed(String symbol, String subscript) {
        return subscript.isEmpty()
                ? symbol
                : symbol + (subscript.matches("n([+-]1)?|N|0") ? "[" + subscript + "]" : "_" + subscript);
    }

    @Override
    public String number(double value) {
        return Numbers.exact(value);
    }

    @Override
    public String brackets(String inside) {
        return "(" + inside + ")";
    }

    @Override
    public String product(List<String> factors) {
        return String.join("*", factors);
    }

    @Override
    public String fraction(String numerator, String denominator) {
        return numerator + "/" + denominator;
    }

    @Override
    public boolean stacks() {
        return false;
    }

    @Override
    public String power(String base, String exponent) {
        return base + "^" + exponent;
    }

    @Override
    public String call(String symbol, List<String> arguments) {
        return symbol + brackets(String.join(", ", arguments));
    }

    @Override
    public String function(Operation function, List<String> arguments) {
        return call(function == Operation.SELECT ? "if" : function.spelling(), arguments);
    }

    @Override
    public String ceiling(String argument) {
        return "ceil" + brackets(argument);
    }

    @Override
    public String operator(String operator) {
        return operator;
    }

    @Override
    public String derivative(String of, String withRespectTo) {
        return "∂" + of + "/∂" + withRespectTo;
    }

    @Override
    public String transposed(String matrix) {
        return matrix + "ᵀ";
    }

    @Override
    public String integral(String from, String to, String integrand) {
        return "integral from " + from + " to " + to + " of " + integrand + " dt";
    }
}
