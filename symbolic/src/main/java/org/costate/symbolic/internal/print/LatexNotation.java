package org.costate.symbolic.internal.print;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.core.internal.text.Numbers;
import org.costate.tape.internal.graph.Operation;

/** Spells formulas for LaTeX with amsmath. Of a name, only letters and digits are passed on as they are. */
final class LatexNotation implements Notation {
    private static final List<String> GREEK = List.of(
            "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon phi chi psi omega"
                    .split(" ", -1));
    private static final Set<String> CAPITALS =
            Set.of("Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi", "Omega");
    /** The stem, a subscript after an underscore or as last digits, an index, and an instant. */
    private static final Pattern PARTS = Pattern.compile("(.+?)(?:_(.+?)|([0-9]+))?(?:\\[(.*)])?(?:\\((.*)\\))?");

    @Override
    public String name(String name) {
        Matcher parts = PARTS.matcher(name);
        if (!parts.matches()) {
            return word(name);
        }
        String subscript = Stream.of(parts.group(2), parts.group(3), parts.group(4))
                .filter(Objects::nonNull)
                .map(LatexNotation::word)
                .collect(Collectors.joining(","));
        return word(parts.group(1))
                + (subscript.isEmpty() ? "" : "_{" + subscript + "}")
                + (parts.group(5) == null ? "" : "(" + word(parts.group(5)) + ")");
    }

    private static String word(String word) {
        String spelt = word.length() == 1 ? greekName(word.charAt(0)).orElse(word) : word;
        if ((GREEK.contains(spelt) && spelt.length() > 1) || CAPITALS.contains(spelt)) {
            return "\\" + spelt;
        }
        if (word.matches("[A-Za-z]|[0-9,.-]+")) {
            return word;
        }
        StringBuilder escaped = new StringBuilder();
        word.codePoints()
                .forEach(point -> escaped.append(
                        point > 127 || Character.isLetterOrDigit(point)
                                ? Character.toString(point)
                                : "{\\char" + point + "}"));
        return (word.chars().allMatch(point -> point < 128) ? "\\mathrm{" : "\\text{")
                + escaped.toString().replace("{\\char95}", "\\_") + "}";
    }

    private static Optional<String> greekName(char letter) {
        char lower = Character.toLowerCase(letter);
        if (lower < 'α' || lower > 'ω') {
            return Optional.empty();
        }
        String name = GREEK.get(lower - 'α');
        return Optional.of(lower == letter ? name : Character.toUpperCase(name.charAt(0)) + name.substring(1));
    }

    @Override
    public String indexed(String symbol, String subscript) {
        return word(symbol) + (subscript.isEmpty() ? "" : "_{" + subscript + "}");
    }

    @Override
    public String number(double value) {
        String[] parts = Numbers.exact(value).replace("inf", "\\infty").split("e", -1);
        return parts.length == 1 ? parts[0] : parts[0] + " \\cdot 10^{" + parts[1] + "}";
    }

    @Override
    public String brackets(String inside) {
        return "\\left(" + inside + "\\right)";
    }

    @Override
    public String product(List<String> factors) {
        StringBuilder product = new StringBuilder();
        for (String factor : factors) {
            product.append(product.isEmpty() ? "" : Character.isDigit(factor.charAt(0)) ? " \\cdot " : " \\, ")
                    .append(factor);
        }
        return product.toString();
    }

    @Override
    public String fraction(String numerator, String denominator) {
        return "\\frac{" + numerator + "}{" + denominator + "}";
    }

    @Override
    public boolean stacks() {
        return true;
    }

    @Override
    public String power(String base, String exponent) {
        return (base.contains("^") && !base.startsWith("\\left(") ? brackets(base) : base) + "^{" + exponent + "}";
    }

    @Override
    public String call(String symbol, List<String> arguments) {
        return (symbol.equals("exp") ? Operation.EXP.latex() : symbol) + brackets(String.join(", ", arguments));
    }

    @Override
    public String function(Operation function, List<String> arguments) {
        String first = arguments.get(0);
        return switch (function) {
            case SQRT -> "\\sqrt{" + first + "}";
            case FLOOR -> "\\left\\lfloor " + first + " \\right\\rfloor";
            case ABS -> "\\left|" + first + "\\right|";
            case SELECT ->
                "\\left(\\begin{cases} " + arguments.get(1) + " & \\text{if } " + first + " \\\\ " + arguments.get(2)
                        + " & \\text{otherwise} \\end{cases}\\right)";
            default -> call(function.latex(), arguments);
        };
    }

    @Override
    public String ceiling(String argument) {
        return "\\left\\lceil " + argument + " \\right\\rceil";
    }

    @Override
    public String operator(String operator) {
        return switch (operator) {
            case "<=" -> "\\le";
            case "==" -> "=";
            case "!=" -> "\\ne";
            case "and" -> "\\land";
            case "or" -> "\\lor";
            case "not" -> "\\lnot";
            default -> operator;
        };
    }

    @Override
    public String derivative(String of, String withRespectTo) {
        return fraction("\\partial " + of, "\\partial " + withRespectTo);
    }

    @Override
    public String transposed(String matrix) {
        return matrix + "^{\\mathsf{T}}";
    }

    @Override
    public String integral(String from, String to, String integrand) {
        return "\\int_{" + from + "}^{" + to + "} " + integrand + " \\, dt";
    }
}
