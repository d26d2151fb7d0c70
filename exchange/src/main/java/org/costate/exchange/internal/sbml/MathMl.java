package org.costate.exchange.internal.sbml;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.costate.core.InputException;
import org.costate.core.internal.text.Excerpts;
import org.costate.exchange.internal.math.MathTerm;
import org.costate.exchange.internal.math.StandardFunctions;
import org.costate.exchange.internal.xml.XmlElement;

/** Reads the part of MathML that SBML uses. */
final class MathMl {
    static final String NAMESPACE = "http://www.w3.org/1998/Math/MathML";

    private static final String SYMBOLS = "http://www.sbml.org/sbml/symbols/";

    /** The value that SBML level 3 fixes, which is older than that of the SI. */
    private static final double AVOGADRO = 6.02214179e23;

    private static final Pattern DECIMAL = Pattern.compile("[+-]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?+\\d++)?+");
    private static final Pattern ID = Pattern.compile("[A-Za-z_]\\w{0,399}");

    private MathMl() {}

    /** Returns the formula of an element, unless it has none. */
    static Optional<MathTerm> of(XmlElement owner) {
        return content(owner).map(content -> owner.origin().placing(() -> term(content)));
    }

    static SbmlModel.Lambda lambda(XmlElement definition, String note) {
        List<String> arguments = new ArrayList<>();
        MathTerm body = null;
        for (XmlElement lambda :
                content(definition).map(MathMl::unwrapped).stream().toList()) {
            if (!lambda.name().equals("lambda")) {
                throw definition.error("its math is no lambda; write one");
            }
            for (XmlElement child : lambda.children()) {
                if (body != null) {
                    throw child.error("this follows the body of the function; remove it");
                } else if (child.name().equals("bvar")) {
                    arguments.add(id(child, only(child).text()));
                } else {
                    body = definition.origin().placing(() -> term(child));
                }
            }
        }
        return new SbmlModel.Lambda(arguments, body, note, definition.origin());
    }

    /** Checks an id. Only ids and numbers ever pass from a file into the statements of a model. */
    static String id(XmlElement element, String text) {
        if (!ID.matcher(text).matches()) {
            throw element.error(Excerpts.quote(text)
                    + " is no id; use up to 400 letters, digits and underscores, and no digit first");
        }
        return text;
    }

    /** Reads a double of XML Schema. */
    static double number(XmlElement element, String text) {
        return switch (text.toUpperCase(Locale.ROOT)) {
            case "INF", "+INF" -> Double.POSITIVE_INFINITY;
            case "-INF" -> Double.NEGATIVE_INFINITY;
            case "NAN" -> Double.NaN;
            default -> {
                if (!DECIMAL.matcher(text).matches()) {
                    throw element.error(Excerpts.quote(text) + " is no number; write it like 2.5 or 1e-3");
                }
                yield Double.parseDouble(text);
            }
        };
    }

    private static Optional<XmlElement> content(XmlElement owner) {
        return owner.child("math").filter(math -> !math.children().isEmpty()).map(MathMl::only);
    }

    private static XmlElement only(XmlElement parent) {
        if (parent.children().size() != 1) {
            throw parent.error("it holds " + parent.children().size() + " elements; give it one");
        }
        return parent.children().get(0);
    }

    private static XmlElement unwrapped(XmlElement element) {
        return element.name().equals("semantics") ? unwrapped(only(element)) : element;
    }

    private static MathTerm term(XmlElement element) {
        return switch (element.name()) {
            case "ci" -> MathTerm.name(id(element, element.text()));
            case "cn" -> literal(element);
            case "apply" -> application(element);
            case "piecewise" -> piecewise(element);
            case "semantics" -> term(only(element));
            case "true" -> MathTerm.ONE;
            case "false" -> MathTerm.ZERO;
            case "pi" -> MathTerm.PI;
            case "exponentiale" -> MathTerm.builtIn("exp", MathTerm.ONE);
            case "infinity" -> MathTerm.number(Double.POSITIVE_INFINITY);
            case "notanumber" -> MathTerm.number(Double.NaN);
            case "csymbol" ->
                switch (element.required("definitionURL")) {
                    case SYMBOLS + "time" -> MathTerm.TIME;
                    case SYMBOLS + "avogadro" -> MathTerm.number(AVOGADRO);
                    default -> throw unknownSymbol(element);
                };
            default -> throw element.error("this is no value in the MathML of SBML; write a number, an id or an apply");
        };
    }

    private static MathTerm literal(XmlElement cn) {
        String type = cn.attribute("type").orElse("real");
        boolean twoParts = type.equals("e-notation") || type.equals("rational");
        if ((!twoParts && !Set.of("real", "integer").contains(type))
                || cn.texts().size() != (twoParts ? 2 : 1)
                || !cn.attribute("base").orElse("10").equals("10")) {
            throw cn.error(
                    "write a number in base 10, as a real, an integer, or with one sep as a rational or in e-notation");
        }
        return type.equals("rational")
                ? MathTerm.number(number(cn, cn.text()))
                        .over(MathTerm.number(number(cn, cn.texts().get(1))))
                : MathTerm.number(number(cn, String.join("e", cn.texts())));
    }

    private static MathTerm application(XmlElement apply) {
        if (apply.children().isEmpty()) {
            throw apply.error("it is empty; give it a function and its arguments");
        }
        XmlElement head = unwrapped(apply.children().get(0));
        if (head.name().equals("apply") && apply.children().size() == 1) {
            // Published models have such brackets, and libSBML reads them as what they hold.
            return application(head);
        }
        String qualifier = head.name().equals("root") ? "degree" : head.name().equals("log") ? "logbase" : "";
        List<MathTerm> arguments = new ArrayList<>();
        for (XmlElement child : apply.children().subList(1, apply.children().size())) {
            if (child.name().equals(qualifier)) {
                arguments.add(0, term(only(child)));
            } else {
                arguments.add(term(child));
            }
        }
        return switch (head.name()) {
            case "ci" -> MathTerm.call(id(head, head.text()), arguments);
            case "csymbol" -> symbol(head, arguments);
            default -> head.origin().placing(() -> StandardFunctions.apply(head.name(), arguments));
        };
    }

    private static MathTerm symbol(XmlElement head, List<MathTerm> arguments) {
        int arity =
                switch (head.required("definitionURL")) {
                    case SYMBOLS + "rateOf" -> 1;
                    case SYMBOLS + "delay" -> 2;
                    default -> throw unknownSymbol(head);
                };
        if (arguments.size() != arity) {
            throw head.error("it has " + arguments.size() + " arguments here; give it " + arity);
        }
        return MathTerm.builtIn(arity == 1 ? "rateOf" : "delay", arguments.toArray(MathTerm[]::new));
    }

    private static InputException unknownSymbol(XmlElement symbol) {
        return symbol.error(Excerpts.quote(symbol.required("definitionURL"))
                + " is not known here; the core has the values time and avogadro, and the functions delay and rateOf");
    }

    private static MathTerm piecewise(XmlElement piecewise) {
        List<MathTerm> arguments = new ArrayList<>();
        for (XmlElement child : piecewise.children()) {
            if (child.name().equals("piece") && child.children().size() == 2) {
                arguments.add(term(child.children().get(0)));
                arguments.add(term(child.children().get(1)));
            } else if (!child.name().equals("otherwise")) {
                throw child.error("write a piece with a value and a condition, or an otherwise");
            }
        }
        piecewise.child("otherwise").ifPresent(otherwise -> arguments.add(term(only(otherwise))));
        return StandardFunctions.apply("piecewise", arguments);
    }
}
