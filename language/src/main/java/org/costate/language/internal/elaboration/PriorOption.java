package org.costate.language.internal.elaboration;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.costate.core.internal.model.Prior;
import org.costate.language.internal.elaboration.Use.Place;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Statement.Clause;
import org.costate.language.internal.syntax.Token;

/** Reads the option {@code prior lognormal(0, 0.5)}. */
final class PriorOption {
    private PriorOption() {}

    static Prior read(Evaluator evaluator, Clause option, Scope scope) {
        Prior.Kind kind = kind(option.at());
        String usage = "`" + option.at().text() + "(" + String.join(", ", kind.arguments()) + ")`";
        if (option.arguments().size() != kind.arguments().size()) {
            throw new Mistake(
                    option.at(), "this prior has " + option.arguments().size() + " arguments; write " + usage);
        }
        List<Double> values = option.arguments().stream()
                .map(argument -> evaluator.graph().value(evaluator.number(argument, scope, Place.NUMBER)))
                .toList();
        double first = values.get(0);
        double last = values.get(values.size() - 1);
        String unmet =
                switch (kind) {
                    case NORMAL, LOGNORMAL, LAPLACE, LOGLAPLACE, CAUCHY ->
                        last > 0 ? null : "a positive second argument";
                    case UNIFORM -> first < last ? null : "lower < upper";
                    case LOGUNIFORM -> 0 < first && first < last ? null : "0 < lower < upper";
                    case GAMMA, EXPONENTIAL, CHISQUARE, RAYLEIGH -> first > 0 && last > 0 ? null : "positive arguments";
                };
        if (unmet != null || !Double.isFinite(first) || !Double.isFinite(last)) {
            throw new Mistake(
                    option.at(), usage + " needs " + (unmet == null ? "finite arguments" : unmet) + "; correct them");
        }
        return new Prior(kind, values);
    }

    private static Prior.Kind kind(Token name) {
        List<String> names = Arrays.stream(Prior.Kind.values())
                .map(kind -> kind.name().toLowerCase(Locale.ROOT))
                .toList();
        if (!names.contains(name.text())) {
            throw new Mistake(name, "`" + name.text() + "` is no prior; use one of " + String.join(", ", names));
        }
        return Prior.Kind.values()[names.indexOf(name.text())];
    }
}
