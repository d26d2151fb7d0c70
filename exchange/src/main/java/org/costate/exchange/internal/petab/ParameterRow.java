package org.costate.exchange.internal.petab;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.costate.core.Warning;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Numbers;

/**
 * A row of the parameter table.
 *
 * @param nominal NaN if the row has none
 * @param prior as the model language writes it; empty if there is none
 */
record ParameterRow(
        TsvRow row,
        String id,
        boolean isEstimated,
        double nominal,
        double lower,
        double upper,
        boolean isLogarithmic,
        String prior) {
    private static final double LN_10 = Math.log(10);

    /** Reads the rows of all files, by id. */
    static Map<String, ParameterRow> read(List<Tsv> tables, int version, List<Warning> warnings) {
        Map<String, ParameterRow> byId = new LinkedHashMap<>();
        List<TsvRow> rows =
                tables.stream().flatMap(table -> table.rows().stream()).toList();
        for (TsvRow row : rows) {
            ParameterRow earlier = byId.put(row.id("parameterId"), of(row, version));
            if (earlier != null) {
                throw row.repeated(earlier.id(), earlier.row());
            }
        }
        List<TsvRow> estimated = byId.values().stream()
                .filter(ParameterRow::isEstimated)
                .map(ParameterRow::row)
                .toList();
        estimated.stream()
                .filter(row -> !row.text("initializationPriorParameters").isEmpty())
                .findFirst()
                .ifPresent(row -> warnings.add(new Warning(
                        "petab-initialization-prior",
                        row.place()
                                + ": initialization priors are not used; other starts are drawn within the bounds")));
        return byId;
    }

    private static ParameterRow of(TsvRow row, int version) {
        String id = row.id("parameterId");
        String flag = row.required("estimate").toLowerCase(Locale.ROOT);
        if (!flag.matches("true|false|[01](\\.0)?")) {
            throw row.error(
                    "estimate is " + Excerpts.quote(flag) + "; write " + (version == 1 ? "1 or 0" : "true or false"));
        } else if (flag.equals("false") || flag.startsWith("0")) {
            return new ParameterRow(row, id, false, row.finite("nominalValue"), 0, 0, false, "");
        }
        double lower = row.number("lowerBound");
        double upper = row.number("upperBound");
        if (lower > upper || lower == Double.POSITIVE_INFINITY || upper == Double.NEGATIVE_INFINITY) {
            throw row.error("the bounds of " + id + " hold no value; correct them");
        }
        double nominal = row.text("nominalValue").isEmpty() ? Double.NaN : row.finite("nominalValue");
        String scale = version == 1 ? row.choice("parameterScale", "lin", "log", "log10") : "lin";
        ParameterRow plain = new ParameterRow(row, id, true, nominal, lower, upper, !scale.equals("lin"), "");
        String foreign = version == 1 ? "priorDistribution" : "objectivePriorType";
        if (!row.text(foreign).isEmpty()) {
            throw row.error(foreign + " is no column of format " + version + "; state the prior as that format does");
        }
        return version == 1 ? plain.withFirstPrior(scale) : plain.withSecondPrior();
    }

    private ParameterRow withSecondPrior() {
        if (row.text("priorDistribution").isEmpty()) {
            requireNoArguments("priorParameters");
            boolean isProper = Double.isFinite(upper - lower) && lower < upper;
            return isProper ? withPrior("uniform", lower, upper) : this;
        }
        String kind = row.choice(
                "priorDistribution",
                "uniform",
                "normal",
                "laplace",
                "cauchy",
                "gamma",
                "exponential",
                "chisquare",
                "rayleigh",
                "log-uniform",
                "log-normal",
                "log-laplace");
        int count = List.of("exponential", "chisquare", "rayleigh").contains(kind) ? 1 : 2;
        return withPrior(kind.replace("-", ""), arguments("priorParameters", count));
    }

    /** A prior on the parameter's scale becomes the same distribution in natural units. */
    private ParameterRow withFirstPrior(String scale) {
        String column = "objectivePriorParameters";
        String kind = row.choice(
                "objectivePriorType",
                "parameterScaleUniform",
                "parameterScaleNormal",
                "parameterScaleLaplace",
                "uniform",
                "normal",
                "laplace",
                "logNormal",
                "logLaplace");
        boolean isFlat = kind.equals("parameterScaleUniform");
        if (isFlat && row.text(column).isEmpty()) {
            return this;
        }
        double[] given = arguments(column, 2);
        String name = kind.replace("parameterScale", "").toLowerCase(Locale.ROOT);
        if (!kind.startsWith("parameterScale") || !isLogarithmic) {
            return withPrior(name, given);
        }
        double unit = scale.equals("log10") ? LN_10 : 1;
        // The specification calls a flat prior on the parameter's scale none at all, so it only narrows the bounds.
        DoubleUnaryOperator natural = value -> scale.equals("log10") ? Math.pow(10, value) : Math.exp(value);
        return isFlat
                ? within(natural.applyAsDouble(given[0]), natural.applyAsDouble(given[1]))
                : withPrior("log" + name, unit * given[0], unit * given[1]);
    }

    private void requireNoArguments(String column) {
        if (!row.text(column).isEmpty()) {
            throw row.error(column + " is given, but no distribution; name one, or empty the cell");
        }
    }

    private double[] arguments(String column, int count) {
        double[] values = row.list(column).stream()
                .mapToDouble(part -> row.number(column, part))
                .toArray();
        if (values.length != count || !Arrays.stream(values).allMatch(Double::isFinite)) {
            throw row.error("this prior needs " + count + " finite number(s) in " + column
                    + ", separated by a semicolon; correct them");
        }
        return values;
    }

    private ParameterRow withPrior(String name, double... arguments) {
        double first = arguments[0];
        double last = arguments[arguments.length - 1];
        boolean isLocated = name.matches("(log)?(normal|laplace)|cauchy|uniform");
        if ((name.endsWith("uniform") ? first >= last : last <= 0) || (!isLocated && first <= 0)) {
            throw row.error("the parameters of the prior of " + id + " give no distribution; correct them");
        }
        if (name.endsWith("uniform") && (first > lower || last < upper)) {
            return within(first, last).withPrior(name, Math.max(first, lower), Math.min(last, upper));
        }
        String text =
                Arrays.stream(arguments).mapToObj(Numbers::exact).collect(Collectors.joining(", ", name + "(", ")"));
        return new ParameterRow(row, id, true, nominal, lower, upper, isLogarithmic, text);
    }

    private ParameterRow within(double least, double most) {
        if (least > upper || most < lower || least > most) {
            throw row.error("the prior of " + id + " allows no value within the bounds; correct one of them");
        }
        return new ParameterRow(
                row, id, true, nominal, Math.max(lower, least), Math.min(upper, most), isLogarithmic, prior);
    }

    boolean isOutside() {
        return isEstimated && (nominal < lower || nominal > upper);
    }

    /** Returns this row with its nominal value moved to the bound that it lies beyond. */
    ParameterRow clipped() {
        return new ParameterRow(
                row, id, true, Math.max(lower, Math.min(upper, nominal)), lower, upper, isLogarithmic, prior);
    }

    /** Returns this row with a bound moved out to the nominal value. The prior that only says the bounds follows them. */
    ParameterRow widened() {
        ParameterRow wide = new ParameterRow(
                row, id, true, nominal, Math.min(lower, nominal), Math.max(upper, nominal), isLogarithmic, prior);
        return prior.equals("uniform(" + Numbers.exact(lower) + ", " + Numbers.exact(upper) + ")")
                ? wide.withPrior("uniform", wide.lower, wide.upper)
                : wide;
    }

    /** Returns the statement that declares this parameter under a name. */
    String statement(String name) {
        String value = Double.isNaN(nominal) ? "" : " = " + Numbers.exact(nominal);
        if (!isEstimated) {
            return "constant " + name + value;
        }
        List<String> options = new ArrayList<>();
        if (isLogarithmic && lower >= 0 && (Double.isNaN(nominal) ? upper > 0 : nominal > 0)) {
            options.add("log");
        }
        if (!prior.isEmpty()) {
            options.add("prior " + prior);
        }
        return "parameter " + name + value + " in [" + Numbers.exact(lower) + ", " + Numbers.exact(upper) + "]"
                + (options.isEmpty() ? "" : ": " + String.join(", ", options));
    }
}
