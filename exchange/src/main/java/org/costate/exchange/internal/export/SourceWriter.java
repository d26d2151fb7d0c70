package org.costate.exchange.internal.export;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.core.Model;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.source.SourceLanguage;
import org.costate.tape.internal.source.TapeSource;

/**
 * Fills the template of a Python module or a C file with a model. The code addresses everything by number, and the
 * user's names stand only in string literals.
 */
public final class SourceWriter {
    /** A placeholder on a line of its own stands for any number of lines, each indented as it is. */
    private static final Pattern PLACEHOLDER = Pattern.compile("(?m)^( *)@(\\w+)@\\R|@(\\w+)@");

    private final SourceLanguage language;
    private final Map<String, String> parts = new HashMap<>();

    private SourceWriter(Model model, SourceLanguage language, String format) {
        this.language = language;
        PlainOde ode = PlainOde.of(model, format);
        addNames("states", ode.definition().states());
        addNames("inputs", model.inputs());
        addNames("outputs", model.observed());
        addNames(
                "interpolations",
                ode.definition().inputs().stream()
                        .map(input -> input.interpolation().name().toLowerCase(Locale.ROOT))
                        .toList());
        addValues(ode);
        addFormulas(ode);
    }

    public static String python(Model model) {
        return new SourceWriter(model, SourceLanguage.PYTHON, "the export to Python").fill("model.py");
    }

    public static String c(Model model) {
        return new SourceWriter(model, SourceLanguage.C, "the export to C").fill("model.c");
    }

    private void addNames(String part, List<String> names) {
        parts.put(part + "Count", Integer.toString(names.size()));
        parts.put(part, names.stream().map(name -> language.literal(name) + ",").collect(Collectors.joining("\n")));
    }

    private void addValues(PlainOde ode) {
        List<String> names = ode.parameterNames();
        double[] values = ode.parameters();
        String comment = language == SourceLanguage.C ? ", // " : ",  # ";
        addNames("parameters", names);
        parts.put(
                "values",
                IntStream.range(0, values.length)
                        .mapToObj(i -> language.number(values[i]) + comment + language.literal(names.get(i)))
                        .collect(Collectors.joining("\n")));
        parts.put("start", language.number(ode.initialInstant()));
        parts.put("timeUnit", language.number(ode.definition().secondsPerUnit()));
    }

    private void addFormulas(PlainOde ode) {
        Equations equations = ode.definition().equations();
        SparseJacobian jacobian = ode.jacobian(equations.rates(), 0);
        int[] places = new int[jacobian.columns().length];
        for (int row = 0; row < jacobian.rows(); row++) {
            for (int entry = jacobian.rowStarts()[row]; entry < jacobian.rowStarts()[row + 1]; entry++) {
                places[entry] = row * jacobian.rows() + jacobian.columns()[entry];
            }
        }
        IntFunction<String> element = index -> "out[" + index + "]";
        addStatements("initial", equations.initialValues(), element);
        addStatements("rates", equations.rates(), element);
        addStatements("jacobian", jacobian.entries(), entry -> element.apply(places[entry]));
        addStatements("observed", equations.observed(), element);
        parts.put(
                "helpers",
                language.helpers(List.of(
                        equations.initialValues(), equations.rates(), jacobian.entries(), equations.observed())));
    }

    private void addStatements(String part, Tape tape, IntFunction<String> targets) {
        parts.put(part, String.join("\n", TapeSource.statements(tape, language, SourceWriter::load, targets)));
    }

    private static String load(Port port, int index) {
        if (port == Port.SIGNAL) {
            return index == ModelDefinition.TIME ? "t" : "u[" + (index - ModelDefinition.FIRST_INPUT) + "]";
        }
        return (port == Port.STATE ? "x[" : "p[") + index + "]";
    }

    /** One pass replaces all placeholders, so a name that looks like one stays as it is. */
    private String fill(String template) {
        return PLACEHOLDER.matcher(resource(template)).replaceAll(found -> {
            boolean inLine = found.group(1) == null;
            String part = Objects.requireNonNull(parts.get(found.group(inLine ? 3 : 2)));
            return Matcher.quoteReplacement(
                    inLine ? part : part.indent(found.group(1).length()));
        });
    }

    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(SourceWriter.class.getResourceAsStream(name))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
