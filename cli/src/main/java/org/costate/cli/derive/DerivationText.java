package org.costate.cli.derive;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.costate.core.Scheme;
import org.costate.symbolic.internal.print.Derivation;
import org.costate.symbolic.internal.print.Derivation.Product;
import org.costate.symbolic.internal.print.Line;
import org.costate.symbolic.internal.print.Notation;

/** Lays a derivation out as sentences and equations, in plain text or as LaTeX for amsmath. */
record DerivationText(Derivation derivation, boolean latex, PrintWriter out) {
    void write() {
        Notation notation = derivation.notation();
        section("Parts that the formulas below share:", lines(derivation.parts(), name -> name, "="));
        section(introduction(), lines(derivation.rates(), this::rate, "="));
        section("Its derivatives for the states, zeros left out:", jacobian(derivation.byState()));
        section("Its derivatives for the parameters:", jacobian(derivation.byParameter()));
        if (!derivation.rates().isEmpty()) {
            writeRecurrence();
        }
        String residual = math(derivation.residualSymbol());
        section(
                "With " + residual + " the derivative of the cost " + math("J")
                        + " for each observed formula (for normal noise of known size: model minus measured, over the variance;"
                        + " a fitted sd and a prior add terms of their own), the measurements at instant "
                        + math("n") + " give " + math(notation.indexed("S", "n")) + ":",
                products(Product.OBSERVED_BY_STATE, "S"));
        section(
                "Each measurement adds to the gradient directly"
                        + (derivation.rates().isEmpty()
                                ? ", with " + residual + " the derivative of the cost for its formula:"
                                : ":"),
                gradient(Product.OBSERVED_BY_PARAMETER));
        section(
                "At the end, " + math(notation.indexed("lambda", "0")) + " adds through the initial values:",
                gradient(Product.INITIAL_BY_PARAMETER));
        derivation.jumps().forEach(passage -> section(passage.sentence(), passage.lines()));
    }

    private String introduction() {
        return derivation.consistency().isEmpty()
                ? "The model is " + math("Y' = f(t, Y)") + ", with parameters " + math("a") + ":"
                : "The model is " + math("M Y' = f(t, Y)") + ", with parameters " + math("a") + ". " + math("M")
                        + " is diagonal, with 0 for an algebraic unknown and 1 for any other state. Below, each "
                        + math("u")
                        + " changes the algebraic unknowns alone:";
    }

    private void writeRecurrence() {
        section("One step of the scheme " + derivation.scheme() + ":", derivation.forward());
        section(
                "Its discrete adjoint, from the last instant " + math("N") + " back to the first:",
                derivation.backward());
        section(
                "At the start, and after each jump, the algebraic unknowns solve the first of these. The rest is the adjoint of that:",
                derivation.consistency());
        if (derivation.scheme() != Scheme.EXACT) {
            section(
                    "Here " + math("V(t, Y, w)") + " is " + math(transposedTimesWeight("Y")) + ":",
                    products(Product.RATES_BY_STATE, "V"));
        }
        section(
                math("G(t, Y, w)") + " is " + math(transposedTimesWeight("a")) + ":",
                products(Product.RATES_BY_PARAMETER, "G"));
    }

    private String transposedTimesWeight(String variable) {
        Notation notation = derivation.notation();
        return notation.transposed(notation.brackets(notation.derivative("f", variable))) + " w";
    }

    private String rate(String state) {
        return derivation.notation().indexed("f", derivation.notation().name(state));
    }

    private List<Line> jacobian(Map<String, Map<String, String>> rows) {
        Notation notation = derivation.notation();
        List<Line> lines = new ArrayList<>();
        rows.forEach((state, row) ->
                lines.addAll(lines(row, name -> notation.derivative(rate(state), notation.name(name)), "=")));
        return lines;
    }

    private List<Line> products(Product product, String symbol) {
        Notation notation = derivation.notation();
        return lines(derivation.product(product), name -> notation.indexed(symbol, notation.name(name)), "=");
    }

    private List<Line> gradient(Product product) {
        Notation notation = derivation.notation();
        return lines(derivation.product(product), name -> notation.derivative("J", notation.name(name)), "+=");
    }

    private static List<Line> lines(Map<String, String> formulas, UnaryOperator<String> left, String relation) {
        return formulas.entrySet().stream()
                .map(formula -> new Line(left.apply(formula.getKey()), relation, formula.getValue()))
                .toList();
    }

    private String math(String formula) {
        return latex ? "$" + formula + "$" : formula;
    }

    private void section(String sentence, List<Line> lines) {
        if (lines.isEmpty()) {
            return;
        }
        out.print(sentence + "\n");
        if (latex) {
            out.print(lines.stream()
                    .map(line -> "  " + line.left() + " &" + line.relation().replace("+=", "\\mathrel{+}=") + " "
                            + line.right())
                    .collect(Collectors.joining(" \\\\\n", "\\begin{align*}\n", "\n\\end{align*}\n")));
        } else {
            lines.forEach(line -> out.print("  " + line + "\n"));
        }
        out.print("\n");
    }
}
